/**
 * Tests of transactions that hold others up, or must not. May use the API, steps and {@code kit}.
 */
@NullMarked
package dev.tacit.conformance.stalls;

import org.jspecify.annotations.NullMarked;
