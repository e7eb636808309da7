using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

/// <summary>What scripts for other instruments send as a matter of course.</summary>
public sealed class ScpiCustomaryTests : SocketTest
{
    private const string Arm = "FREQ 2e9;BEAM:DIR 70,0;:SCAN:SWE PHI,0,40,10;:TRIG:SOUR BUS;:OUTP ON;INIT";

    [Fact]
    public async Task A_signal_generators_preamble_is_taken_and_keys_nothing()
    {
        await Scpi.Do("SYST:REM;RWL;PRES;BEEP:STAT OFF;:DISP OFF;DISP:ENAB ON;:OUTP:MOD OFF;:AM:STAT OFF;:SOUR:FM:STAT 0;:PM OFF;PULM OFF");
        await Scpi.Do("FREQ:MODE FIX;FIX 1.8 GHZ;:INIT:CONT OFF;:TRIG:SOUR IMM;*TRG;:TRIG;:SYST:LOC");
        Assert.Equal("1800000000;1800000000;CW;0;0;IMM", await Scpi.Ask("FREQ?;FREQ:FIX?;MODE?;:OUTP:MOD?;:DISP?;:TRIG:SOUR?"));
        await SeeChipsSafe();

        await Scpi.Do("OUTP ON;*TRG");
        await SeeChipsHold(ApiClient.Pencil(0, 0, 1.8e9));
        Assert.Equal("SAFE;1950000000", await Scpi.Ask("SYST:PRES;STAT?;:FREQ?"));
        await SeeChipsSafe();
    }

    [Theory]
    [InlineData("AM:STAT ON", -224)]
    [InlineData("OUTP:MOD ON", -224)]
    [InlineData("FREQ:MODE LIST", -224)]
    [InlineData("INIT:CONT ON", -224)]
    [InlineData("TRIG:SOUR EXT", -224)]
    [InlineData("POW -10", -113)]
    [InlineData("TRIG:SOUR BUS;:INIT", -221)]
    public async Task What_the_array_cannot_do_is_refused(string sent, int code) =>
        Assert.StartsWith($"{code},", await Scpi.Ask($"{sent}\nSTAT:QUE?"));

    [Fact]
    public async Task A_bus_trigger_starts_the_armed_scan_once()
    {
        await Scpi.Do(Arm);
        Assert.Null((await Api.Get("scan"))["id"]);
        await Scpi.Do("*TRG");
        await Api.UntilState("active");
        await SeeChipsHold(ApiClient.Pencil(70, 40));
        await Scpi.Do("*TRG");
        Assert.Equal(1, (int)(await Api.Get("scan"))["id"]!);
    }

    [Theory]
    [InlineData("OUTP OFF", true)]
    [InlineData("OUTP OFF", false)]
    [InlineData("ABOR", true)]
    public async Task Safe_or_an_abort_disarms_it(string command, bool isOwn)
    {
        using var other = Connect("SCPI");
        await Scpi.Do(Arm);
        await (isOwn ? Scpi : other).Do(command);
        await Scpi.Do("OUTP ON;*TRG");
        Assert.Null((await Api.Get("scan"))["id"]);
    }

    [Fact]
    public async Task A_trigger_steps_a_scan_that_waits_for_its_pin_unless_it_began_before_safe()
    {
        var config = File.ReadAllText(Repository.PathOf("hw-config/lab-sphere-92.json"))
            .Replace("\"kind\": \"simulated\"", "\"kind\": \"simulated\", \"triggerPin\": 3");
        var options = new ServiceOptions { Sockets = new SocketSettings { ScpiPort = 0 } };
        await using var service = await TestService.Start(ArraySetup.Parse(config, "triggered.json"), options);
        using LineClient script = new(service.PortOf("SCPI")),
            late = new(service.PortOf("SCPI"));

        // The answer shows that the start of the next message has arrived too.
        late.Send("*OPC?\n*TR");
        Assert.Equal("1\n", await late.Read(2));
        await script.Do("*RST;SCAN:SWE PHI,0,10,10;TRIG ON;:OUTP ON;INIT");
        Assert.StartsWith("-221,", await late.Ask("G\nSYST:ERR?"));
        Assert.StartsWith("0,", await script.Ask("SCAN:PROG?"));

        await script.Do("*TRG;*TRG");
        await service.Api.UntilState("active");
        Assert.StartsWith("0,10;2,", await script.Ask("BEAM:DIR?;:SCAN:PROG?"));
    }
}
