/** Tests of {@code Stm.snapshot}. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.snapshots;

import org.jspecify.annotations.NullMarked;
