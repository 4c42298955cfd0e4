package dev.tacit.agent.twins;

import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Tells the fields that are not volatile and need no class to be loaded or initialized. It keeps to
 * its answers, since a twin's code must come out the same when {@link Origins} makes it again.
 */
final class OrdinaryFields implements Predicate<FieldInsnNode> {
  private final Scope scope;
  private final Map<String, Boolean> answers = new ConcurrentHashMap<>(2);

  OrdinaryFields(Scope scope) {
    this.scope = scope;
  }

  @Override
  public boolean test(FieldInsnNode insn) {
    String key = insn.getOpcode() + insn.owner + "." + insn.name + ":" + insn.desc;
    Boolean answer = answers.get(key);
    if (answer == null) {
      Member field = scope.fieldIfReady(insn.getOpcode(), insn.owner, insn.name, insn.desc);
      answer =
          field != null
              && !field.is(Modifier.VOLATILE)
              && (!field.isStatic() || AccessRewriter.isReadyStatic(insn.owner, field));
      answers.put(key, answer);
    }
    return answer;
  }
}
