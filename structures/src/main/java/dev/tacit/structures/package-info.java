/**
 * Structures for where a JDK collection would make all writers conflict.
 *
 * <p>Each operation, bulk ones included, is a transaction of its own or a nested block of the
 * caller's. The functions and collections passed to it, and the elements' {@code equals} and {@code
 * hashCode}, run in that transaction. Iterators, streams and {@code forEach} work on a copy taken
 * when they start. Null is never an element, key or value. All need the agent, and throw {@link
 * IllegalStateException} at construction without it.
 *
 * <p>It may use {@code stm-api}, and no engine.
 */
@NullMarked
package dev.tacit.structures;

import org.jspecify.annotations.NullMarked;
