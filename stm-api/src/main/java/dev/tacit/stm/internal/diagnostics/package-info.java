/**
 * Counts, the report, the flight recorder's events, and the watch for races.
 *
 * <p>It may use the API's types, {@code Cell}, and {@code logs} with what that may.
 */
@NullMarked
package dev.tacit.stm.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
