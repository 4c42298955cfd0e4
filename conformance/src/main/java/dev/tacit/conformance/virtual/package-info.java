/** Tests on virtual threads. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.virtual;

import org.jspecify.annotations.NullMarked;
