/**
 * Starts the agent, and connects the bridge to the runtime. Nothing in this package or below it is
 * API, except the name of {@link dev.tacit.agent.Agent} in a manifest.
 *
 * <p>It may use every package of the agent.
 */
@NullMarked
package dev.tacit.agent;

import org.jspecify.annotations.NullMarked;
