package dev.tacit.agent.loops;

import org.objectweb.asm.tree.FieldInsnNode;

/** What a direct twin knows of the fields that it names. */
public interface KnownFields {
  /** Tells that a field is not volatile, and needs no class to be loaded or initialized. */
  boolean isOrdinary(FieldInsnNode field);

  /** Tells that it is ordinary and final. */
  boolean isFinal(FieldInsnNode field);
}
