/** Tests that a transaction that keeps losing gets through. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.priority;

import org.jspecify.annotations.NullMarked;
