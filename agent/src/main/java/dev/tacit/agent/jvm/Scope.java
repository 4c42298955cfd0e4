package dev.tacit.agent.jvm;

import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.H_GETSTATIC;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.tacit.agent.bytecode.Names;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Resolves the names in a method's code as the JVM would for its class, with the same checks. */
public final class Scope {
  public final Class<?> owner;

  private final String ownName;

  public Scope(Class<?> owner) {
    this.owner = owner;
    this.ownName = Names.internal(owner);
  }

  static boolean inSamePackage(Class<?> first, Class<?> second) {
    return first.getClassLoader() == second.getClassLoader()
        && first.getPackageName().equals(second.getPackageName());
  }

  /** Loads a class, without initializing it. */
  public Class<?> load(String internalName) {
    if (internalName.equals(ownName)) {
      return owner;
    }
    try {
      Class<?> type = Class.forName(internalName.replace('/', '.'), false, owner.getClassLoader());
      return isTrusted() ? type : Jvm.lookupIn(owner).accessClass(type);
    } catch (ClassNotFoundException e) {
      throw (Error) new NoClassDefFoundError(internalName).initCause(e);
    } catch (IllegalAccessException e) {
      String name = internalName.replace('/', '.');
      throw new IllegalAccessError("failed to access class " + name + " from " + owner);
    }
  }

  /** Tells whether members of this class can be resolved now without anybody noticing. */
  public boolean isReady(String internalName) {
    if (internalName.equals(ownName)) {
      return true;
    }
    ClassLoader loader = owner.getClassLoader();
    if (loader == null) {
      return ClassKinds.isJdk(owner);
    }
    Class<?> loaded = Jvm.findLoaded(loader, internalName.replace('/', '.'));
    return loaded != null && Jvm.MACHINE.isInitialized(loaded);
  }

  public Member method(int handleKind, Class<?> type, String name, String descriptor) {
    // An array's clone is public, though it resolves to Object's. A lambda's target was checked
    // when the lambda was made, for the class that made it.
    @Nullable Class<?> caller = type.isArray() || owner.isHidden() ? null : owner;
    return Jvm.resolve(handleKind, type, name, descriptor, caller);
  }

  public Member field(int opcode, String className, String name, String descriptor) {
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    int kind = isStatic ? H_GETSTATIC : H_GETFIELD;
    Member field = Jvm.resolve(kind, load(className), name, descriptor, owner);
    String fullName = field.owner().getName() + "." + name;
    if (!canAccess(field)) {
      String access = field.is(Modifier.PRIVATE) ? "private " : "";
      throw new IllegalAccessError(owner + " tried to access " + access + "field " + fullName);
    }
    if (field.isStatic() != isStatic) {
      throw new IncompatibleClassChangeError(
          "Expected " + (isStatic ? "static" : "non-static") + " field " + fullName);
    }
    boolean writes = opcode == PUTFIELD || opcode == PUTSTATIC;
    if (writes && field.is(Modifier.FINAL) && field.owner() != owner) {
      throw new IllegalAccessError("Update to final field " + fullName + " from " + owner);
    }
    return field;
  }

  /** Resolves a field, unless that would be noticed or would fail. */
  public @Nullable Member fieldIfReady(
      int opcode, String className, String name, String descriptor) {
    try {
      return isReady(className) ? field(opcode, className, name, descriptor) : null;
    } catch (LinkageError toBeThrownIfTheInstructionRuns) {
      return null;
    }
  }

  /** Tells whether another class in the owner's package may use the field. */
  public boolean isOpenToPackage(Member field) {
    return !owner.isHidden()
        && (field.is(Modifier.PUBLIC)
            || (!field.is(Modifier.PRIVATE) && inSamePackage(owner, field.owner())));
  }

  /** Tells whether another class in the owner's package gets the same class by this name. */
  public boolean canName(String internalName) {
    return !(owner.isHidden() && internalName.equals(ownName));
  }

  private boolean canAccess(Member field) {
    if (field.is(Modifier.PUBLIC) || field.owner() == owner || isTrusted()) {
      return true;
    }
    if (field.is(Modifier.PRIVATE)) {
      return owner.isNestmateOf(field.owner());
    }
    return inSamePackage(owner, field.owner())
        || (field.is(Modifier.PROTECTED) && field.owner().isAssignableFrom(owner));
  }

  private boolean isTrusted() {
    return owner.isHidden() || ClassKinds.isJdk(owner);
  }
}
