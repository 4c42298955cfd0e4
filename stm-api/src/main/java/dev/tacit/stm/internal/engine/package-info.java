/** Parts that the bundled engines share. Nothing here is API: any release may change it. */
@NullMarked
package dev.tacit.stm.internal.engine;

import org.jspecify.annotations.NullMarked;
