/**
 * Living with other agents and debuggers: their changes to classes, coverage probes and mocks.
 *
 * <p>It may use {@code jvm}, {@code bytecode} and {@code boot}.
 */
@NullMarked
package dev.tacit.agent.tools;

import org.jspecify.annotations.NullMarked;
