/** The runtime. Nothing here is API: any release may change it. */
@NullMarked
package dev.tacit.stm.internal;

import org.jspecify.annotations.NullMarked;
