/**
 * Finds a method's loops for its twin, makes them poll, and takes out of them the barriers that
 * need not run in each turn.
 *
 * <p>It may use {@code bytecode}.
 */
@NullMarked
package dev.tacit.agent.loops;

import org.jspecify.annotations.NullMarked;
