/** Runs the conformance suite in forked JVMs. Start at {@link dev.tacit.conformance.Main}. */
@NullMarked
package dev.tacit.conformance;

import org.jspecify.annotations.NullMarked;
