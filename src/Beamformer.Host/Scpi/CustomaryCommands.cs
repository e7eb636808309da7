namespace Beamformer.Host.Scpi;

/// <summary>
/// What scripts for signal generators send as a matter of course. Whatever asks for a signal that the array cannot give is refused.
/// </summary>
internal static class CustomaryCommands
{
    private static readonly Choices<bool> FixedFrequency = new(("CW", true), ("FIXed", true));

    public static CommandTable AddCustomary(this CommandTable table)
    {
        // There is no front panel to lock or to give back.
        foreach (var header in new[] { "SYSTem:LOCal", "SYSTem:REMote", "SYSTem:RWLock" })
        {
            table.Command(header, 0, _ => Task.CompletedTask);
        }

        // Scripts put these back on when they end, and no measurement depends on them.
        foreach (var header in new[] { "DISPlay[:WINDow][:STATe]", "DISPlay:ENABle", "SYSTem:BEEPer:STATe" })
        {
            table.Switch(header, _ => false, (_, _) => Task.CompletedTask);
        }

        foreach (var header in new[] { "OUTPut:MODulation", "[SOURce:]AM", "[SOURce:]FM", "[SOURce:]PM", "[SOURce:]PULM" })
        {
            table.AlwaysOff($"{header}[:STATe]", "the array does not modulate; set that on the source that feeds it.");
        }

        table.AlwaysOff("INITiate:CONTinuous", "a scan does not start again by itself; use SCAN:REPeat 0.");
        table.Choice("[SOURce:]FREQuency:MODE", FixedFrequency, _ => true, (_, _) => Task.CompletedTask);
        return table;
    }

    private static void AlwaysOff(this CommandTable table, string header, string whyNotOn) =>
        table.Switch(
            header,
            _ => false,
            (_, on) => on ? throw new ScpiException(ScpiError.IllegalParameterValue, whyNotOn) : Task.CompletedTask
        );
}
