/**
 * Puts off a log line or a metric until its attempt commits or throws. It knows the libraries by
 * name alone.
 *
 * <p>It may use {@code boundary} and {@code models}, and what those may.
 */
@NullMarked
package dev.tacit.agent.logging;

import org.jspecify.annotations.NullMarked;
