/**
 * Tests of transactions that begin as readers, and of each move that they can make. May use the API
 * and {@code kit}.
 */
@NullMarked
package dev.tacit.conformance.reading;

import org.jspecify.annotations.NullMarked;
