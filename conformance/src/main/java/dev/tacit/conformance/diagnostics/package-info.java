/**
 * Tests of the counts, the report and the flight recorder events. May use the API and {@code kit}.
 */
@NullMarked
package dev.tacit.conformance.diagnostics;

import org.jspecify.annotations.NullMarked;
