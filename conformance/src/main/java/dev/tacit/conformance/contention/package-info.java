/** Tests of how an engine and a manager settle conflicts. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.contention;

import org.jspecify.annotations.NullMarked;
