/** An engine written against the service interfaces alone, as a third party's would be. */
@NullMarked
package dev.tacit.conformance.lock;

import org.jspecify.annotations.NullMarked;
