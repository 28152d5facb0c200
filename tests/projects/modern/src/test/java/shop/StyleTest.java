package shop;

import static org.hamcrest.Matchers.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.BDDMockito.*;

import org.junit.jupiter.api.Test;

class StyleTest extends ShopTestBase {
	@Test
	void setsTheHabits() {
		final String country = "NO";
		given(this.store.country()).willReturn(country);
		assertEquals(25, this.shop.tax());
	}

	@Test
	void followsThemWithInheritedMocks() {
		// given
		given(this.store.stock("pen")).willReturn(4712); //+

		// then
		assertEquals("plenty", this.shop.availability("pen"));
	}

	@Test
	void overridesAThrowingStubWithoutCallingIt() {
		willReturn(Tier.GOLD).given(this.store).tier(7L); //+
		assertEquals(15, this.shop.discount(7));
	}

	@Test
	void callsAMockBeforeTheStubbingBegins() {
		final Item item = itemOf("code"); //+
		given(this.store.item("pen")).willReturn(item); //+
		assertEquals(3 * 59, this.shop.priceOfThree("pen"));
	}

	private Item itemOf(String code) {
		return new Item(code, this.store.dial() + 59);
	}
}
