/**
 * The {@code guard} command, which checks and rewrites class files at build time. It runs without
 * the agent.
 *
 * <p>It may use {@code load}, {@code classes} and {@code bytecode}, where they only read bytes.
 */
@NullMarked
package dev.tacit.agent.guard;

import org.jspecify.annotations.NullMarked;
