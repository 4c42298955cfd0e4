/**
 * Rewrites {@code @Atomic} methods as their classes load, knows their misuse, and hears of
 * redefinitions.
 *
 * <p>It may use {@code linking}, and what that may.
 */
@NullMarked
package dev.tacit.agent.load;

import org.jspecify.annotations.NullMarked;
