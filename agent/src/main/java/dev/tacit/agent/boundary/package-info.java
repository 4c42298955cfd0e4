/**
 * Decides what a transaction does with each call, and what happens before one that cannot be
 * undone.
 *
 * <p>It may use {@code classes}, {@code codegen} and {@code libraries}, and what those may.
 */
@NullMarked
package dev.tacit.agent.boundary;

import org.jspecify.annotations.NullMarked;
