/**
 * Tests of {@code Thread.stop}, on the JDKs that have it. May use the API, steps and {@code kit}.
 */
@NullMarked
package dev.tacit.conformance.stop;

import org.jspecify.annotations.NullMarked;
