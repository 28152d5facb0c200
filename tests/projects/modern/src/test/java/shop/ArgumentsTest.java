package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;
import shop.Lettings.*;

@ExtendWith(MockitoExtension.class)
class ArgumentsTest {
    @Mock private Diary diary;
    @InjectMocks private Lettings lettings;

    @Test
    void aDateThatTheCodeComputesIsMatched() {
        when(diary.nights(LocalDate.parse("2019-01-01"), LocalDate.parse("2020-01-01"))) //+
                .thenReturn(140); //+
        assertEquals(140, lettings.nightsIn(2019));
    }

    @Test
    void aValueObjectIsMatchedWithItsParts() {
        LocalDate from = LocalDate.of(2019, 3, 1);
        LocalDate to = LocalDate.of(2019, 3, 9);
        when(diary.vacancies(new Search(Wing.WEST, new Period(from, to)))).thenReturn(4); //+
        assertEquals(4, lettings.freeInTheWest(from, to));
    }

    @Test
    void strictStubsCheckTheQuestionThatThePathRestsOn() {
        when(diary.isTaken("R3")).thenReturn(false); //+
        when(diary.rent("R3")).thenReturn(650); //+
        assertEquals(650, lettings.offer(3));
    }

    @Test
    void aStayDoesNotEndBeforeItBegins() {
        when(diary.lastStay()) //+
                .thenReturn(new Stay(LocalDate.parse("2031-05-01"), LocalDate.parse("2031-05-01"))); //+
        assertEquals(31, lettings.lastSeason());
    }

    @Test
    void whatIsPassedOnIsNotNull() {
        Clerk clerk = new Clerk("name", 1); //+
        when(diary.onDuty()).thenReturn(clerk); //+
        when(diary.queueOf(clerk)).thenReturn(6); //+
        assertEquals(6, lettings.waiting());
    }

    @Test
    void noNullIsPrintedIntoAnArgument() {
        when(diary.site()).thenReturn("site"); //+
        when(diary.post(new Notice("site/rooms"))).thenReturn(17); //+
        assertEquals(17, lettings.advertise());
    }

    @Test
    void aListThatIsPassedOnHasAnItem() {
        when(diary.rooms()).thenReturn(List.of(1)); //+
        when(diary.keysFor(List.of(1))).thenReturn(9); //+
        assertEquals(9, lettings.keys());
    }

    @Test
    void anExceptionTakesTheTestsConstantForAnInterface() {
        doThrow(new Refusal(Objection.ARREARS)).when(diary).vet("Ilse"); //+
        Refusal refusal = assertThrows(Refusal.class, () -> lettings.admit("Ilse"));
        assertEquals(Objection.ARREARS, refusal.grounds);
    }
}
