using System.Reflection;
using Beamformer.Hardware;

namespace Beamformer.Host.Scpi;

/// <summary>IEEE 488.2's common commands, and the SYSTem and STATus subsystems.</summary>
internal static class StatusCommands
{
    public const string Reset = "*RST";
    public const string Preset = "SYSTem:PRESet";

    private static readonly Quantity Byte = Quantity.Count(0, byte.MaxValue);
    private static readonly Quantity Word = Quantity.Count(0, ushort.MaxValue);
    private static readonly string Version = typeof(StatusCommands)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+')[0];

    public static CommandTable AddStatus(this CommandTable table)
    {
        table.Query("*IDN", call =>
            $"Beamformer,{Replies.Ascii(call.Setup.Name).Replace(", ", " ").Replace(',', ' ').Replace(';', ' ')},0,{Version}"
        );
        table.Command(Reset, 0, call => call.Instrument.ResetAsync(call.Caller));
        table.Command(Preset, 0, call => call.Instrument.ResetAsync(call.Caller));
        table.Immediate("*CLS", 0, call => call.Status.Clear());
        table.Mask("*ESE", Byte, call => call.Status.EventEnable, (call, bits) => call.Status.EventEnable = bits);
        table.Query("*ESR", call => Replies.Of(call.Status.TakeEvents()));
        table.Mask(
            "*SRE",
            Byte,
            call => call.Status.ServiceEnable,
            (call, bits) => call.Status.ServiceEnable = bits & ~StatusRegisters.ServiceRequest
        );
        table.Query("*STB", call => Replies.Of(call.Status.StatusByte(call.Client.HasResponse)));
        table.Query("*TST", call => Replies.Of(call.Snapshot.Hardware.State == ArrayState.Faulted));
        table.Query("*OPT", call => call.Snapshot.Hardware.Links.All(link => link.Simulated) ? "SIM" : "0");

        // Every earlier command has been latched by the time that these are read.
        table.Immediate("*OPC", 0, call => call.Status.Events |= StatusRegisters.OperationComplete);
        table.Query("*OPC", _ => "1");
        table.Command("*WAI", 0, _ => Task.CompletedTask);

        table.Query("SYSTem:ERRor[:NEXT]", call => call.Status.TakeErrors(1));
        table.Query("SYSTem:ERRor:ALL", call => call.Status.TakeErrors(StatusState.MaxErrors));
        table.Query("SYSTem:ERRor:COUNt", call => Replies.Of(call.Status.ErrorCount));
        table.Query("SYSTem:VERSion", _ => "1999.0");
        table.Query("SYSTem:STATe", call => call.Snapshot.State switch
            {
                "active" => "ACT",
                "scanning" => "SCAN",
                "faulted" => "FAUL",
                _ => "SAFE",
            });
        table.Query("SYSTem:SEQuence", call => Replies.Of(call.Snapshot.Hardware.Sequence));
        table.Query("SYSTem:FAULt", call => Replies.Quoted(Replies.Ascii(call.Snapshot.Hardware.LastFault ?? "")));
        table.Query("SYSTem:WARNing", call => Replies.Quoted(Replies.Ascii(string.Join(' ', call.Instrument.Status.Read().Warnings))));
        table.BinaryQuery("SYSTem:HELP:HEADers", _ => Replies.Block(System.Text.Encoding.ASCII.GetBytes(string.Join('\n', table.Headers))));

        table.Query("STATus:QUEue[:NEXT]", call => call.Status.TakeErrors(1));
        table.Immediate("STATus:PRESet", 0, call =>
            Array.ForEach([call.Status.Operation, call.Status.Questionable], register => register.Preset())
        );
        table.Register("STATus:OPERation", call => call.Status.Sample().Operation);
        table.Register("STATus:QUEStionable", call => call.Status.Sample().Questionable);
        return table;
    }

    private static void Register(this CommandTable table, string header, Func<Call, EventRegister> register)
    {
        table.Query($"{header}[:EVENt]", call => Replies.Of(register(call).TakeEvents()));
        table.Query($"{header}:CONDition", call => Replies.Of(register(call).Condition));
        table.Mask($"{header}:ENABle", Word, call => register(call).Enable, (call, bits) => register(call).Enable = bits);
        table.Mask($"{header}:PTRansition", Word, call => register(call).Rising, (call, bits) => register(call).Rising = bits);
        table.Mask($"{header}:NTRansition", Word, call => register(call).Falling, (call, bits) => register(call).Falling = bits);
    }

    private static void Mask(this CommandTable table, string header, Quantity range, Func<Call, int> get, Action<Call, int> set)
    {
        table.Immediate(header, 1, call => set(call, range.ReadWhole(call[0]) & EventRegister.AllBits));
        table.Query(header, call => Replies.Of(get(call)));
    }
}
