/**
 * Tells the program's own code from its libraries, keeps a thread-safe library whole through a
 * rollback, and notices plain code that shares a monitor with a transaction.
 *
 * <p>It may use {@code classes}, and what that may.
 */
@NullMarked
package dev.tacit.agent.libraries;

import org.jspecify.annotations.NullMarked;
