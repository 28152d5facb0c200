package shop;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration
public class ShopConfiguration {
    @Bean
    public Shop shop(Store store) throws java.io.IOException {
        String log = System.getProperty("context.starts");
        if (log != null) {
            java.nio.file.Files.writeString(java.nio.file.Path.of(log), "x", java.nio.file.StandardOpenOption.APPEND);
        }
        return new Shop(store);
    }
}
