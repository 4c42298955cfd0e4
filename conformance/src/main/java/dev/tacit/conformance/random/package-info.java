/** Random programs, compared with a sequential model. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.random;

import org.jspecify.annotations.NullMarked;
