package payroll;

import java.util.List;
import java.util.Optional;

public interface Staff {
    Optional<Employee> find(long id);

    List<Employee> inTeam(String team);

    List<Shift> shiftsOf(long id, int month);

    int leaveTaken(long id, int year);

    void bookLeave(long id, int days);
}
