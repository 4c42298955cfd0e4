package released;

import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.spi.ContentionManagers;
import java.util.List;

/** The manager of the manual. */
public final class Patient implements ContentionManagers {
  @Override
  public List<String> names() {
    return List.of("patient");
  }

  @Override
  public ContentionManager create(String name, long seed) {
    return new ContentionManager() {
      @Override
      public boolean shouldAbort(ContentionManager enemy, int tries) {
        return tries > 10;
      }

      @Override
      public long backoffNanos(int tries) {
        return 1_000L * tries;
      }
    };
  }
}
