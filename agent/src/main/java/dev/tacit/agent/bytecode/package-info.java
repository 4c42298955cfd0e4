/**
 * Descriptors, names and short runs of code. Nothing here loads a class.
 *
 * <p>It may use {@code boot}.
 */
@NullMarked
package dev.tacit.agent.bytecode;

import org.jspecify.annotations.NullMarked;
