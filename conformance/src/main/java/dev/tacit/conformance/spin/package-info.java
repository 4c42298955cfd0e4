/** Tests of transactions that wait in a loop. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.spin;

import org.jspecify.annotations.NullMarked;
