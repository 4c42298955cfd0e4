/**
 * What the methods of {@code Stm} and of the explicit API do.
 *
 * <p>It may use every package of the runtime. Only the API calls it.
 */
@NullMarked
package dev.tacit.stm.internal.api;

import org.jspecify.annotations.NullMarked;
