/**
 * The contention managers that come with Tacit. Select one with the {@code manager} option.
 *
 * <p>It may use only {@code spi}.
 */
@NullMarked
package dev.tacit.contention;

import org.jspecify.annotations.NullMarked;
