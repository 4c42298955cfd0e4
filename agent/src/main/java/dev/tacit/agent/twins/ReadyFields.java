package dev.tacit.agent.twins;

import dev.tacit.agent.codegen.Origins;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.loops.KnownFields;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Knows the fields whose classes are ready. It keeps to its answers, since a twin's code must come
 * out the same when {@link Origins} makes it again.
 */
final class ReadyFields implements KnownFields {
  private final Scope scope;
  private final Map<String, Integer> answers = new ConcurrentHashMap<>(2);

  ReadyFields(Scope scope) {
    this.scope = scope;
  }

  @Override
  public boolean isOrdinary(FieldInsnNode field) {
    return !Modifier.isVolatile(modifiersOf(field));
  }

  @Override
  public boolean isFinal(FieldInsnNode field) {
    return Modifier.isFinal(modifiersOf(field));
  }

  /** A field that is not ready passes for volatile. */
  private int modifiersOf(FieldInsnNode insn) {
    String key = insn.getOpcode() + insn.owner + "." + insn.name + ":" + insn.desc;
    Integer answer = answers.get(key);
    if (answer == null) {
      Member field = scope.fieldIfReady(insn.getOpcode(), insn.owner, insn.name, insn.desc);
      boolean isReady =
          field != null && (!field.isStatic() || AccessRewriter.isReadyStatic(insn.owner, field));
      answer = field != null && isReady ? field.flags() : Modifier.VOLATILE;
      answers.put(key, answer);
    }
    return answer;
  }
}
