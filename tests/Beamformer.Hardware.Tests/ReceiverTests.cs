using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Hardware.Tests;

public class ReceiverTests
{
    private const string NoError = "SYST:ERR? => +0,\"No error\"";
    private const string Identify = "*IDN? => Maker,Model,1,2";

    private static readonly string[] Greeting = [Identify, "*CLS", NoError];
    private static readonly string[] PnaSettings = Checked(
        "CALC1:PAR:SEL 'bfS21'",
        "SENS1:SWE:TYPE CW",
        "SENS1:SWE:POIN 1",
        "SENS1:BWID 1000",
        "FORM ASC,0",
        "TRIG:SOUR IMM",
        "SENS1:FREQ:CW 2400000000"
    );

    private static readonly string[] PnaSweep = ["SENS1:SWE:MODE SING", "*OPC? => +1"];
    private static readonly string[] Pna = [.. Greeting, .. Checked("CALC1:PAR:EXT 'bfS21',S21"), .. PnaSettings, .. PnaSweep];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static string[] Checked(params string[] commands) => [.. commands.SelectMany(command => new[] { command, NoError })];

    private static async Task<Complex> Read(string url, string[] dialogue, int chunkBytes = 4096)
    {
        using var instrument = new ScriptedInstrument(dialogue, chunkBytes);
        using var receiver = await Receivers.ConnectAsync(url.Replace("HOST", instrument.Address), Token);
        Assert.Equal("Maker,Model,1,2", receiver.Identity);
        await receiver.TuneAsync(2.4e9, Token);
        var reading = await receiver.ReadAsync(Token);
        instrument.AssertHeardAllAndNothingElse();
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
    public async Task A_measurement_left_by_an_earlier_connection_is_reused() =>
        Assert.Equal(
            new(1, 2),
            await Read(
                "pna://HOST",
                [
                    .. Greeting,
                    "CALC1:PAR:EXT 'bfS21',S21",
                    "SYST:ERR? => +103,\"Duplicate name\"",
                    NoError,
                    .. PnaSettings,
                    .. PnaSweep,
                    "CALC1:DATA? SDATA => 1,2",
                    NoError,
                ]
            )
        );

    [Fact]
    public async Task An_ENA_averages_two_points() =>
        Assert.Equal(
            new(2, 3),
            await Read(
                "ena://HOST?parameter=S12",
                [
                    .. Greeting,
                    .. Checked(
                        ":CALC1:PAR1:DEF S12",
                        ":CALC1:PAR1:SEL",
                        ":SENS1:FREQ:SPAN 0",
                        ":SENS1:SWE:POIN 2",
                        ":FORM:DATA ASC",
                        ":INIT1:CONT ON",
                        ":TRIG:SOUR BUS"
                    ),
                    .. Checked(":SENS1:FREQ:CENT 2400000000", ":SENS1:FREQ:SPAN 0"),
                    ":TRIG:SING",
                    "*OPC? => 1",
                    ":CALC1:SEL:DATA:SDAT? => 1,2,3,4",
                    NoError,
                ]
            )
        );

    [Fact]
    public async Task A_ZNB_is_read() =>
        Assert.Equal(
            new(1, 2),
            await Read(
                "znb://HOST?ifbw=100",
                [
                    .. Greeting,
                    .. Checked(
                        "CALC1:PAR:SDEF 'bfS21','S21'",
                        "CALC1:PAR:SEL 'bfS21'",
                        "SENS1:SWE:TYPE POIN",
                        "SENS1:SWE:POIN 1",
                        "SENS1:BAND 100"
                    ),
                    .. Checked("FORM ASC,0", "INIT1:CONT OFF", "OUTP1 ON", "SENS1:FREQ:CW 2400000000"),
                    "INIT1:IMM;*WAI",
                    "CALC1:DATA? SDATA => 1,2",
                    NoError,
                ]
            )
        );

    [Fact]
    public async Task A_LibreVNA_is_polled_until_its_sweep_ends()
    {
        string[] settings =
        [
            ":DEV:MODE VNA",
            ":VNA:SWEEP FREQUENCY",
            ":VNA:FREQ:ZERO",
            ":VNA:ACQ:POINTS 2",
            ":VNA:ACQ:IFBW 1000",
            ":VNA:ACQ:AVG 1",
            ":VNA:FREQ:CENT 2400000000",
        ];
        Assert.Equal(
            new(2, 3),
            await Read(
                "librevna://HOST",
                [
                    Identify,
                    "*ESR? => 32",
                    ":DEV:CONN",
                    ":DEV:CONN? => 2039",
                    "*ESR? => 0",
                    .. settings.SelectMany(setting => new[] { setting, "*ESR? => 0" }),
                    ":VNA:ACQ:SINGLE TRUE",
                    ":VNA:ACQ:FIN? => FALSE",
                    ":VNA:ACQ:FIN? => TRUE",
                    ":VNA:TRAC:DATA? S21 => [0,1,2],[0.1,3,4]",
                    "*ESR? => 0",
                ]
            )
        );
    }

    [Theory]
    [InlineData("dBm", "-20")]
    [InlineData("mW", "0.01")]
    [InlineData("W", "1E-5")]
    public async Task A_power_is_read_as_an_amplitude(string unit, string reply) =>
        Assert.Equal(
            0.1,
            (
                await Read(
                    $"power://HOST?query=MEAS%3F&unit={unit}&tune=FREQ+{{hz}}",
                    [.. Greeting, .. Checked("FREQ 2400000000", $"MEAS? => {reply}")]
                )
            ).Real,
            1e-12
        );

    [Fact]
    public async Task A_block_may_hold_a_line_feed()
    {
        using var instrument = new ScriptedInstrument(["A? => #14\u0001\n\u0002\u0003", "B? => next"], chunkBytes: 1);
        var url = new InstrumentUrl($"pna://{instrument.Address}", new Dictionary<string, int> { ["pna"] = 1 });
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
        using var instrument = new ScriptedInstrument([.. Greeting, "READ?", "READ? => 1", NoError]);
        using var receiver = await Receivers.ConnectAsync($"power://{instrument.Address}", Token);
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
    public void A_bad_URL_is_refused(string url) =>
        Assert.Equal("", Assert.Throws<InvalidInputException>(() => Receivers.Validate(url)).Place);
}
