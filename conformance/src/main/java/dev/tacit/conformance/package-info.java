/**
 * Runs the conformance suite in forked JVMs. Start at {@link dev.tacit.conformance.Main}. May use
 * {@code kit}, and finds the suites by name.
 */
@NullMarked
package dev.tacit.conformance;

import org.jspecify.annotations.NullMarked;
