/**
 * Defines generated classes, and leads from a place in one back to the source.
 *
 * <p>It may use {@code jvm}, {@code bytecode} and {@code boot}.
 */
@NullMarked
package dev.tacit.agent.codegen;

import org.jspecify.annotations.NullMarked;
