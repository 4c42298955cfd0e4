/**
 * Binds each call in a twin when it first runs: to another twin, a model or plain code.
 *
 * <p>It may use {@code twins} and {@code models}, and what those may.
 */
@NullMarked
package dev.tacit.agent.linking;

import org.jspecify.annotations.NullMarked;
