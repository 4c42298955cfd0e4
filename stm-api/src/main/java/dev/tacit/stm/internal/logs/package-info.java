/**
 * What one attempt has read, written and made.
 *
 * <p>It may use {@code spi}, {@code toolkit}, {@code heap} and {@code platform}.
 */
@NullMarked
package dev.tacit.stm.internal.logs;

import org.jspecify.annotations.NullMarked;
