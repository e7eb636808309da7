using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Hardware.Tests;

public class ReceiverTests
{
    private const string NoError = "SYST:ERR? => +0,\"No error\"";
    private const string NoEvent = "*ESR? => 0";
    private const string Identify = "*IDN? => Maker,Model,1,2";

    private static readonly string[] Greeting = [Identify, "*CLS", NoError];
    private static readonly string[] PnaNotes = Answered(
        "SENS1:SWE:MODE? => CONT",
        "SENS1:CORR:STAT? => 1",
        "CALC1:PAR:SEL? => \"CH1_S11_1\"",
        "SENS1:SWE:TYPE? => LIN",
        "SENS1:SWE:POIN? => +201",
        "SENS1:BWID? => +1.0E+003",
        "SENS1:AVER:STAT? => 1",
        "FORM? => REAL,+32",
        "TRIG:SOUR? => IMM",
        "SENS1:FREQ:CW? => +1.0E+009"
    );

    private static readonly string[] PnaSettings =
    [
        .. Checked(
            "CALC1:PAR:SEL 'bfS21'",
            "SENS1:SWE:TYPE CW",
            "SENS1:SWE:POIN 1",
            "SENS1:BWID 1000",
            "SENS1:AVER:STAT OFF",
            "FORM ASC,0",
            "TRIG:SOUR IMM",
            "SENS1:FREQ:CW 2400000000"
        ),
        .. Answered("SENS1:FREQ:CW? => +2.40000000000E+009"),
        "SENS1:SWE:MODE SING",
        "*OPC? => +1",
    ];

    private static readonly string[] Pna = [.. Greeting, .. PnaNotes, .. Checked("CALC1:PAR:EXT 'bfS21',S21"), .. PnaSettings];

    // It has none of the settings that are looked for.
    private static readonly string[] PlainMeter = [.. Greeting, .. Unknown("INIT:CONT?", "SENS:AVER:STAT?", "UNIT:POW?")];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static string[] Checked(params string[] commands) => [.. commands.SelectMany(command => new[] { command, NoError })];

    private static string[] Answered(params string[] queries) => [.. queries.SelectMany(query => new[] { query, Identify })];

    private static string[] Unknown(params string[] queries) =>
        [.. queries.SelectMany(query => new[] { query, Identify, "SYST:ERR? => -113,\"Undefined header\"", NoError })];

    private static string[] PutBack(string header, string present, string earlier) =>
        [.. Answered($"{header}? => {present}"), .. Checked($"{header} {earlier}")];

    /// <summary>Unless <paramref name="isToTheEnd"/>, the dialogue stops with the reading.</summary>
    private static async Task<Complex> Read(
        string url,
        string[] dialogue,
        int chunkBytes = 4096,
        bool isToTheEnd = false,
        string? warning = null
    )
    {
        using var instrument = new ScriptedInstrument(dialogue, chunkBytes);
        await using var receiver = Receivers.Create(url.Replace("HOST", instrument.Address));
        await receiver.ConnectAsync(Token);
        Assert.Equal("Maker,Model,1,2", receiver.Identity);
        await receiver.TuneAsync(2.4e9, Token);
        var reading = await receiver.ReadAsync(Token);
        if (isToTheEnd)
        {
            await receiver.DisposeAsync();
        }

        Assert.Equal(dialogue.Select(step => step.Split(" => ")[0]), instrument.Heard);
        Assert.Equal(warning is null ? [] : [warning], receiver.Warnings.Select(text => text.Split(": ", 2)[1]));
        return reading;
    }

    [Theory]
    [InlineData("+5.0E-001,-2.5E-001\r", 1)]
    [InlineData("0.5,-0.25", 4096)]
    [InlineData("#190.5,-0.25", 3)]
    [InlineData("#18?\0\0\0\u00be\u0080\0\0", 1)]
    [InlineData("#3016\0\0\0\0\0\0\u00e0?\0\0\0\0\0\0\u00d0\u00bf", 5)]
    public async Task A_PNA_is_read_in_any_format_and_chunking(string data, int chunkBytes) =>
        Assert.Equal(new(0.5, -0.25), await Read("pna://HOST", [.. Pna, $"CALC1:DATA? SDATA => {data}", NoError], chunkBytes));

    [Fact]
    public async Task A_PNA_is_left_as_it_was_found()
    {
        string[] dialogue =
        [
            .. Pna,
            "CALC1:DATA? SDATA => 1,2",
            NoError,
            .. PutBack("SENS1:FREQ:CW", "+2.4E+009", "+1.0E+009"),
            .. Answered("TRIG:SOUR? => IMM"),
            .. PutBack("FORM", "ASC,+0", "REAL,+32"),
            .. PutBack("SENS1:AVER:STAT", "0", "1"),
            .. Answered("SENS1:BWID? => +1.0E+003"),
            .. PutBack("SENS1:SWE:POIN", "+1", "+201"),
            .. PutBack("SENS1:SWE:TYPE", "CW", "LIN"),
            .. PutBack("CALC1:PAR:SEL", "\"bfS21\"", "\"CH1_S11_1\""),
            .. PutBack("SENS1:CORR:STAT", "0", "1"),
            .. PutBack("SENS1:SWE:MODE", "HOLD", "CONT"),
            .. Checked("CALC1:PAR:DEL 'bfS21'"),
        ];
        Assert.Equal(new(1, 2), await Read("pna://HOST", dialogue, isToTheEnd: true));
    }

    [Fact]
    public async Task A_measurement_left_by_an_earlier_connection_is_reused()
    {
        string[] definition = ["CALC1:PAR:EXT 'bfS21',S21", "SYST:ERR? => +103,\"Duplicate name\"", NoError];
        string[] dialogue = [.. Greeting, .. PnaNotes, .. definition, .. PnaSettings, "CALC1:DATA? SDATA => 1,2", NoError];
        Assert.Equal(new(1, 2), await Read("pna://HOST", dialogue));
    }

    [Fact]
    public async Task An_ENA_averages_two_points()
    {
        string[] dialogue =
        [
            .. Greeting,
            .. Answered(":SENS1:CORR:STAT? => 0", ":TRIG:SOUR? => INT", ":TRIG:POIN? => 0", ":INIT1:CONT? => 1", ":CALC1:PAR1:DEF? => S11"),
            .. Answered(":SENS1:SWE:TYPE? => SEGM", ":SENS1:SWE:POIN? => 201", ":SENS1:BWID? => 7E4", ":SENS1:AVER:STAT? => 1"),
            .. Answered(":FORM:DATA? => ASC", ":SENS1:FREQ:SPAN? => 1E9", ":SENS1:FREQ:CENT? => 1E9"),
            .. Checked(":TRIG:SOUR BUS", ":TRIG:POIN OFF", ":INIT1:CONT ON", ":CALC1:PAR1:DEF S12", ":SENS1:SWE:TYPE LIN"),
            .. Checked(":SENS1:SWE:POIN 2", ":SENS1:AVER:STAT OFF", ":FORM:DATA ASC", ":SENS1:FREQ:SPAN 0", ":CALC1:PAR1:SEL"),
            .. Checked(":SENS1:FREQ:CENT 2400000000"),
            .. Answered(":SENS1:FREQ:CENT? => 2.4E9"),
            ":TRIG:SING",
            "*OPC? => 1",
            .. Checked(":CALC1:SEL:DATA:SDAT? => 1,2,3,4"),
        ];
        Assert.Equal(new(2, 3), await Read("ena://HOST?parameter=S12", dialogue));
    }

    [Fact]
    public async Task A_ZNB_is_read()
    {
        string[] dialogue =
        [
            .. Greeting,
            .. Answered("INIT1:CONT? => 1", "SENS1:CORR:STAT? => 0", "CALC1:PAR:SEL? => 'Trc1'", "SENS1:SWE:TYPE? => LIN"),
            .. Answered("SENS1:SWE:POIN? => 201", "SENS1:SWE:COUN? => 10", "SENS1:BAND? => 1E4", "SENS1:AVER:STAT? => 1"),
            .. Answered("FORM? => ASC,0", "TRIG1:SOUR? => EXT", "SENS1:FREQ:CW? => 1E9", "OUTP1? => 0"),
            .. Checked("CALC1:PAR:SDEF 'bfS21','S21'", "CALC1:PAR:SEL 'bfS21'", "INIT1:CONT OFF", "SENS1:SWE:TYPE POIN"),
            .. Checked("SENS1:SWE:POIN 1", "SENS1:SWE:COUN 1", "SENS1:BAND 100", "SENS1:AVER:STAT OFF", "FORM ASC,0"),
            .. Checked("TRIG1:SOUR IMM", "OUTP1 ON", "SENS1:FREQ:CW 2400000000"),
            .. Answered("SENS1:FREQ:CW? => 2400000000"),
            "INIT1:IMM;*WAI",
            .. Checked("CALC1:DATA? SDATA => 1,2"),
        ];
        Assert.Equal(new(1, 2), await Read("znb://HOST?ifbw=100", dialogue));
    }

    [Theory]
    [InlineData(":DEV:CONN? => 2039", NoEvent, ":VNA:ACQ:RUN")]
    [InlineData(":DEV:CONN? => Not connected|:DEV:CONN|:DEV:CONN? => 2039|*ESR? => 0", "*ESR? => 32", ":VNA:ACQ:SINGLE TRUE")]
    public async Task A_LibreVNA_keeps_its_device_and_is_polled_until_a_new_sweep_ends(string device, string afterRun, string trigger)
    {
        string[] settings =
        [
            ":DEV:MODE VNA",
            ":VNA:ACQ:SINGLE TRUE",
            ":VNA:SWEEP FREQUENCY",
            ":VNA:ACQ:POINTS 2",
            ":VNA:ACQ:IFBW 1000",
            ":VNA:ACQ:AVG 1",
            ":VNA:FREQ:ZERO",
        ];
        string[] dialogue =
        [
            Identify,
            "*ESR? => 32",
            .. device.Split('|'),
            .. Answered(":VNA:ACQ:RUN? => TRUE", ":DEV:MODE? => SA", ":VNA:ACQ:SINGLE? => FALSE", ":VNA:SWEEP? => POWER"),
            .. Answered(":VNA:ACQ:POINTS? => 501", ":VNA:ACQ:IFBW? => 100", ":VNA:ACQ:AVG? => 8"),
            .. Answered(":VNA:FREQ:SPAN? => 1000000000", ":VNA:FREQ:CENT? => 1000000000"),
            .. settings.SelectMany(setting => new[] { setting, NoEvent }),
            ":VNA:ACQ:RUN",
            afterRun,
            ":VNA:FREQ:CENT 2400000000",
            NoEvent,
            .. Answered(":VNA:FREQ:CENT? => 2400000000"),
            trigger,
            ":VNA:ACQ:FIN? => FALSE",
            ":VNA:ACQ:FIN? => TRUE",
            ":VNA:TRAC:DATA? S21 => [0,1,2],[0.1,3,4]",
            NoEvent,
        ];
        Assert.Equal(new(2, 3), await Read("librevna://HOST", dialogue));
    }

    [Theory]
    [InlineData("dBm", "-20")]
    [InlineData("mW", "0.01")]
    [InlineData("W", "1E-5")]
    public async Task A_power_is_read_as_an_amplitude(string unit, string reply)
    {
        string[] dialogue =
        [
            .. Greeting,
            .. Unknown("INIT:CONT?", "SENS:AVER:STAT?", "FREQ?", "UNIT:POW?"),
            .. Checked("FREQ 2400000000"),
            .. Unknown("FREQ?"),
            .. Checked($"MEAS? => {reply}"),
        ];
        const string Warning = "it does not tell its frequency, so check on its screen that it followed.";
        var reading = await Read($"power://HOST?query=MEAS%3F&unit={unit}&tune=FREQ+{{hz}}", dialogue, isToTheEnd: true, warning: Warning);
        Assert.Equal(0.1, reading.Real, 1e-12);
    }

    [Theory]
    [InlineData("1;1.0E-5")]
    [InlineData("1\n1.0E-5")]
    public async Task A_free_running_meter_in_watts_is_stopped_read_and_started_again(string reply)
    {
        const string Codeless = "SYST:ERR? => No Error";
        string[] dialogue =
        [
            Identify,
            "*CLS",
            Codeless,
            .. Answered("INIT:CONT? => 1", "INIT:CONT? => 1"),
            .. Checked("INIT:CONT OFF"),
            .. Answered("SENS:AVER:STAT? => 0", "MRAT? => NORM"),
            .. Checked("MRAT DOUB"),
            .. Answered("UNIT:POW? => W", "FREQ? => +5.0E+07"),
            $"INIT;*OPC?;:FETC? => {reply}",
            Codeless,
            .. PutBack("MRAT", "DOUB", "NORM"),
            .. PutBack("INIT:CONT", "0", "1"),
        ];
        var reading = await Read(
            "power://HOST?setup=MRAT+DOUB&query=INIT;*OPC%3F;:FETC%3F",
            dialogue,
            isToTheEnd: true,
            warning: "it is set for 50 MHz, and is not tuned; add tune=FREQ+{hz}."
        );
        Assert.Equal(0.1, reading.Real, 1e-12);
    }

    [Fact]
    public async Task Watts_from_a_meter_that_does_not_tell_its_unit_are_not_taken_for_dBm()
    {
        using var instrument = new ScriptedInstrument([
            .. PlainMeter,
            .. Checked("READ? => 1E-5", "READ? => 2E-6", "READ? => 3E-7", "READ? => 4E-5"),
        ]);
        await using var receiver = Receivers.Create($"power://{instrument.Address}");
        await receiver.ConnectAsync(Token);
        var error = await Assert.ThrowsAsync<UntrustedReadingsException>(async () =>
        {
            for (var i = 0; i < 4; i++)
            {
                await receiver.ReadAsync(Token);
            }
        });
        Assert.Contains("unit=W", error.Message);
    }

    [Fact]
    public async Task The_users_own_commands_are_sent_and_what_they_set_is_put_back()
    {
        string[] dialogue =
        [
            .. Greeting,
            .. Answered("INST? => \"SA\""),
            .. Checked("INST \"N;A\"", "*OPC? => 1", "CALC:PAR1:SEL"),
            // It drops a reply that is not read at once.
            "FREQ:CENT?",
            Identify,
            "SYST:ERR? => -410,\"Query INTERRUPTED\"",
            NoError,
            "FREQ:CENT? => 1E9",
            .. Checked("FREQ:CENT 2400000000"),
            .. Answered("FREQ:CENT? => 2.4E9"),
            .. Checked("INIT;*OPC? => 1", "CALC:DATA:SDATA? => 1,2,3,4,5,6"),
            .. PutBack("FREQ:CENT", "2.4E9", "1E9"),
            .. PutBack("INST", "\"N;A\"", "\"SA\""),
        ];
        const string Url =
            "scpi://HOST?setup=INST \"N;A\";*OPC?;CALC:PAR1:SEL&tune=FREQ:CENT {hz}&trigger=INIT;*OPC?&fetch=CALC:DATA:SDATA?";
        Assert.Equal(new(3, 4), await Read(Url, dialogue, isToTheEnd: true));
    }

    [Fact]
    public async Task A_block_may_hold_a_line_feed()
    {
        using var instrument = new ScriptedInstrument(["A? => #14\u0001\n\u0002\u0003", "B? => next"], chunkBytes: 1);
        var url = new InstrumentUrl($"pna://{instrument.Address}", new Dictionary<string, int?> { ["pna"] = 1 });
        using var connection = await InstrumentConnection.OpenAsync(url, Eventually.Patience, Token);
        Assert.Equal(new("\u0001\n\u0002\u0003", true), await connection.AskAsync("A?", Token));
        Assert.Equal(new("next", false), await connection.AskAsync("B?", Token));
    }

    [Theory]
    [InlineData("", NoError, "timed out")]
    [InlineData("", "SYST:ERR? => -230,\"Stale\"", "-230,\"Stale\"")]
    [InlineData(" => he\u001bllo", NoError, "\"he?llo\", which is not 2 numbers")]
    [InlineData(" => 1,2,3,4", NoError, "not 2 numbers")]
    [InlineData(" => 9.91E37,0", NoError, "NaN")]
    [InlineData(" => NaN,NaN", NoError, "NaN")]
    [InlineData(" => #9999999999", NoError, "longer than")]
    [InlineData(" => #0", NoError, "not a definite-length block")]
    [InlineData(" => " + ScriptedInstrument.Disconnect, NoError, "disconnected")]
    [InlineData(" => 1,2", "SYST:ERR? => -240,\"Unlocked\"", "-240,\"Unlocked\"")]
    public async Task A_failure_names_the_instrument_the_command_and_the_cause(string reply, string queue, string cause)
    {
        var error = await Assert.ThrowsAsync<InstrumentException>(() =>
            Read("pna://HOST?timeoutMs=2000", [.. Pna, "CALC1:DATA? SDATA" + reply, queue, NoError])
        );
        Assert.Matches(@"^pna://127\.0\.0\.1:\d+: ""CALC1:DATA\? SDATA"": ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task A_cancelled_reading_cannot_pass_for_the_next()
    {
        using var instrument = new ScriptedInstrument([.. PlainMeter, "READ?", "READ? => 1", NoError]);
        await using var receiver = Receivers.Create($"power://{instrument.Address}");
        await receiver.ConnectAsync(Token);
        using var cancellation = new CancellationTokenSource();
        var reading = receiver.ReadAsync(cancellation.Token);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        Assert.Contains("connect again", (await Assert.ThrowsAsync<InstrumentException>(() => receiver.ReadAsync(Token))).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("pna://")]
    [InlineData("vna://localhost")]
    [InlineData("pna://localhost:70000")]
    [InlineData("pna://localhost?ifbw=NaN")]
    [InlineData("pna://localhost?ifbww=1")]
    [InlineData("pna://localhost?parameter=S21;*RST")]
    [InlineData("power://localhost?query=READ%3F%0A*RST")]
    [InlineData("power://localhost?tune=FREQ")]
    [InlineData("power://localhost?unit=V")]
    [InlineData("scpi://localhost?tune=FREQ+{hz}")]
    [InlineData("scpi://localhost?fetch=DATA%3F")]
    [InlineData("nanovna2://")]
    [InlineData("tinysa:///dev/ttyACM0?ifbw=1")]
    public void A_bad_URL_is_refused(string url) =>
        Assert.Equal("", Assert.Throws<InvalidInputException>(() => Receivers.Create(url)).Place);
}
