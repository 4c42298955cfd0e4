/**
 * The word-based engine. Select it by name: nothing here is API.
 *
 * <p>Like anybody's engine, it may use only {@code spi} and {@code toolkit}.
 */
@NullMarked
package dev.tacit.wstm;

import org.jspecify.annotations.NullMarked;
