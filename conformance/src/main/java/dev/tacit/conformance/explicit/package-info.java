/** Tests of the explicit API. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.explicit;

import org.jspecify.annotations.NullMarked;
