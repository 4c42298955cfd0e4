/**
 * The goals of the Maven plug-in. Their names and parameters are API, and their classes are not.
 *
 * <p>It may use the agent's {@code guard}.
 */
@NullMarked
package dev.tacit.maven;

import org.jspecify.annotations.NullMarked;
