package dev.tacit.stm;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Inside a transaction this method, or every method of this class, runs as written: unlogged and
 * never undone. It suits metrics and tracing.
 *
 * <p>The code runs outside the transaction, once for each attempt that reaches it. It does not see
 * the transaction's pending writes, and a transaction that it starts is independent.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
public @interface NonTransactional {}
