/**
 * The code and the fields of loaded classes, as they now run.
 *
 * <p>It may use {@code tools}, {@code jvm}, {@code bytecode} and {@code boot}.
 */
@NullMarked
package dev.tacit.agent.classes;

import org.jspecify.annotations.NullMarked;
