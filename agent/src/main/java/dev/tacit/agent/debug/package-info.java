/**
 * Lets a debugger stop in a transaction. Under one, the program's own methods serve as their direct
 * twins, so that each line has one place in its own class.
 *
 * <p>It may use {@code boundary}, {@code libraries} and {@code loops}, and what those may.
 */
@NullMarked
package dev.tacit.agent.debug;

import org.jspecify.annotations.NullMarked;
