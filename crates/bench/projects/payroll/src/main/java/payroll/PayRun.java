package payroll;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;

public class PayRun {
    private final Staff staff;
    private final Accounts accounts;
    private final Bank bank;

    public PayRun(Staff staff, Accounts accounts, Bank bank) {
        this.staff = staff;
        this.accounts = accounts;
        this.bank = bank;
    }

    public int approvedHours(long id, int month) {
        int hours = 0;
        for (Shift shift : staff.shiftsOf(id, month)) {
            if (shift.approved()) {
                hours += shift.hours();
            }
        }
        return hours;
    }

    public Payslip draw(long id, int hours) {
        Employee employee = employee(id);
        BigDecimal gross = employee.hourlyRate().multiply(BigDecimal.valueOf(hours));
        BigDecimal tax = gross.multiply(accounts.taxRate(employee.grade()));
        Payslip payslip = new Payslip();
        payslip.setEmployeeId(id);
        payslip.setGross(gross);
        payslip.setNet(gross.subtract(tax).setScale(2, RoundingMode.HALF_EVEN));
        return accounts.store(payslip);
    }

    public String pay(long id, BigDecimal amount) {
        Employee employee = employee(id);
        try {
            Bank.Receipt receipt = bank.transfer(employee.iban(), amount);
            if (!receipt.accepted()) {
                throw new PayrollException("Transfer to " + employee.name() + " was refused");
            }
            return "paid " + receipt.reference();
        } catch (IOException unreachable) {
            return "queued";
        }
    }

    public BigDecimal bonus(long id) {
        return accounts.inTransaction(() -> employee(id).hourlyRate().multiply(BigDecimal.valueOf(40)));
    }

    private Employee employee(long id) {
        return staff.find(id).orElseThrow(() -> new PayrollException("No employee " + id));
    }
}
