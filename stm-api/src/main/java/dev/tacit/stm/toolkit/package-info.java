/**
 * Parts for building an engine, which both bundled engines use: invisible reads, the version clock,
 * the helping steal and its links, short waits, and the steps at which tests stop a thread.
 *
 * <p><b>Not yet stable.</b> Your engine may use them, but unlike {@link dev.tacit.stm.spi} they may
 * change in any release.
 *
 * <p>It may use {@code spi}, and the runtime's {@code heap} and {@code platform}.
 */
@NullMarked
package dev.tacit.stm.toolkit;

import org.jspecify.annotations.NullMarked;
