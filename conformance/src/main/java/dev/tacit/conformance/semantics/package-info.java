/** Tests of what the manual promises of {@code @Atomic}. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.semantics;

import org.jspecify.annotations.NullMarked;
