/**
 * Counts, the report and the flight recorder's events.
 *
 * <p>It may use the API's types, {@code heap}, {@code platform} and {@code Cell}.
 */
@NullMarked
package dev.tacit.stm.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
