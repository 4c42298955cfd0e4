/**
 * An engine written against the service interfaces alone, as a third party's would be. May use
 * {@code spi}.
 */
@NullMarked
package dev.tacit.conformance.lock;

import org.jspecify.annotations.NullMarked;
