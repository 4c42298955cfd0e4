/**
 * Stand-ins for methods of the JDK that cannot be twinned as they are.
 *
 * <p>It may use {@code boundary}, and what that may.
 */
@NullMarked
package dev.tacit.agent.models;

import org.jspecify.annotations.NullMarked;
