import io.trino.spi.Plugin;
import io.trino.spi.security.AccessDeniedException;
import io.trino.spi.security.BasicPrincipal;
import io.trino.spi.security.PasswordAuthenticator;
import io.trino.spi.security.PasswordAuthenticatorFactory;
import java.util.List;
import java.util.Map;

/** Gives every user of the test cluster one password. Trino's own plugin for this is not on Maven Central. */
public class PasswordPlugin implements Plugin, PasswordAuthenticatorFactory {
  @Override
  public Iterable<PasswordAuthenticatorFactory> getPasswordAuthenticatorFactories() {
    return List.of(this);
  }

  @Override
  public String getName() {
    return "fixed";
  }

  @Override
  public PasswordAuthenticator create(Map<String, String> config) {
    return (user, password) -> {
      if (!password.equals(config.get("password"))) throw new AccessDeniedException("wrong password");
      return new BasicPrincipal(user);
    };
  }
}
