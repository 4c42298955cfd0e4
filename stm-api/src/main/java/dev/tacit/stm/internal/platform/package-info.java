/**
 * What the runtime needs of the JVM and its user: the current thread, room on the stack, and the
 * text of messages.
 *
 * <p>It uses no other package of Tacit.
 */
@NullMarked
package dev.tacit.stm.internal.platform;

import org.jspecify.annotations.NullMarked;
