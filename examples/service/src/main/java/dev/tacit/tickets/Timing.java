package dev.tacit.tickets;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.springframework.stereotype.Component;

/** Times each call of a service, for which Spring puts a proxy in front of each. */
@Aspect
@Component
class Timing {
  private final MeterRegistry meters;

  Timing(MeterRegistry meters) {
    this.meters = meters;
  }

  @Around("@within(org.springframework.stereotype.Service)")
  Object time(ProceedingJoinPoint call) throws Throwable {
    Timer.Sample sample = Timer.start(meters);
    try {
      return call.proceed();
    } finally {
      sample.stop(meters.timer("calls", "method", call.getSignature().getName()));
    }
  }
}
