package scenarios;

import static dev.tacit.agent.asm.Opcodes.*;
import static harness.Checks.*;

import dev.tacit.agent.asm.ClassWriter;
import dev.tacit.agent.asm.Type;
import dev.tacit.agent.asm.commons.GeneratorAdapter;
import dev.tacit.agent.asm.commons.Method;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Calls methods that take up to the JVM's 255 slots. Each appends its arguments to a builder. */
public class WideMethods {
  static final Type WIDE = Type.getObjectType("Wide");
  static final Type BUILDER = Type.getType(StringBuilder.class);
  static final List<Object> ARGUMENTS = List.of(1L << 40, 'c', 2.5, true, "text", 1.5f, -7);
  static final List<String> TYPES = List.of("J", "C", "D", "Z", "Ljava/lang/String;", "F", "I");

  public void aStaticMethodRollsBack() throws Exception {
    rollsBack(wide(241, ACC_STATIC, "wide", null));
    rollsBack(wide(255, ACC_STATIC, "wide", null));
  }

  public void aVirtualMethodRollsBack() throws Exception {
    rollsBack(wide(240, 0, "wide", null));
    rollsBack(wide(255, 0, "wide", null));
  }

  public void aConstructorRollsBack() throws Exception {
    rollsBack(wide(255, 0, "<init>", null));
  }

  public void anAtomicMethodRollsBack() throws Exception {
    rollsBack(wide(255, 0, "wide", "Ldev/tacit/stm/Atomic;"));
  }

  public void aMethodWithoutATwinIsCalledOrExplained() throws Exception {
    Consumer<StringBuilder> fits = wide(253, ACC_STATIC, "wide", "Ldev/tacit/stm/NonTransactional;");
    StringBuilder text = new StringBuilder();
    Support.undone(() -> fits.accept(text));
    equal(plainResult(fits), text.toString());

    Consumer<StringBuilder> tooWide = wide(254, ACC_STATIC, "wide", "Ldev/tacit/stm/NonTransactional;");
    contains(thrown(LinkageError.class, () -> Stm.atomic(() -> tooWide.accept(text))), "too many parameters");
  }

  static void rollsBack(Consumer<StringBuilder> call) {
    StringBuilder text = new StringBuilder();
    Support.undone(() -> call.accept(text));
    equal("", text.toString());
    Stm.atomic(() -> call.accept(text));
    equal(plainResult(call), text.toString());
  }

  static String plainResult(Consumer<StringBuilder> call) {
    StringBuilder text = new StringBuilder();
    call.accept(text);
    contains(text, "1099511627776c2.5truetext1.5-7");
    return text.toString();
  }

  static Consumer<StringBuilder> wide(int slots, int access, String name, String annotation) throws Exception {
    List<Type> types = new ArrayList<>(List.of(BUILDER));
    List<Object> arguments = new ArrayList<>();
    for (int left = slots - (access == ACC_STATIC ? 1 : 2); left > 0; left -= types.get(types.size() - 1).getSize()) {
      int kind = left == 1 ? 1 : arguments.size() % TYPES.size();
      types.add(Type.getType(TYPES.get(kind)));
      arguments.add(ARGUMENTS.get(kind));
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_PUBLIC, "Wide", null, "java/lang/Object", new String[] {"java/util/function/Consumer"});
    end(begin(writer, 0, Method.getMethod("void <init>()"), null));

    Method wide = new Method(name, Type.VOID_TYPE, types.toArray(Type[]::new));
    GeneratorAdapter code = begin(writer, access, wide, annotation);
    code.loadArg(0);
    for (int i = 1; i < types.size(); i++) {
      code.loadArg(i);
      code.invokeVirtual(BUILDER, new Method("append", BUILDER, new Type[] {types.get(i)}));
    }
    end(code);

    code = begin(writer, 0, Method.getMethod("void accept(Object)"), null);
    int opcode = access == ACC_STATIC ? INVOKESTATIC : name.equals("<init>") ? INVOKESPECIAL : INVOKEVIRTUAL;
    if (opcode == INVOKESPECIAL) {
      code.newInstance(WIDE);
    } else if (opcode == INVOKEVIRTUAL) {
      code.loadThis();
    }
    code.loadArg(0);
    code.checkCast(BUILDER);
    arguments.forEach(code::visitLdcInsn);
    code.visitMethodInsn(opcode, "Wide", name, wide.getDescriptor(), false);
    end(code);
    return new Support.Loader().create(writer.toByteArray());
  }

  static GeneratorAdapter begin(ClassWriter writer, int access, Method method, String annotation) {
    GeneratorAdapter code = new GeneratorAdapter(ACC_PUBLIC | access, method, null, null, writer);
    if (annotation != null) {
      code.visitAnnotation(annotation, true).visitEnd();
    }
    if (method.getName().equals("<init>")) {
      code.loadThis();
      code.invokeConstructor(Type.getType(Object.class), Method.getMethod("void <init>()"));
    }
    return code;
  }

  static void end(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }
}
