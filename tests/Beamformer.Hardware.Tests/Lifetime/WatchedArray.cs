using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Tests.Lifetime;

/// <summary>Chips and controllers just powered up, which outlive the hosts that drive them through the real links.</summary>
internal sealed class WatchedArray
{
    private const int PatienceMs = 60_000;

    private readonly Wiring _wiring;
    private readonly Dictionary<string, EmulatedController> _controllers;
    private readonly Random _random = new(1);

    public WatchedArray(Wiring wiring, params string[] alsoOpen)
    {
        _wiring = wiring;
        Chips = new Simulator(wiring, wiring.Links, alsoOpen);
        Hazards = new Hazards(wiring, Chips);
        _controllers = wiring
            .Links.Where(link => link.Settings is ControllerLinkSettings)
            .ToDictionary(link => link.Name, link => new EmulatedController(Chips.BusOf(link.Name), () => { }));
    }

    public Simulator Chips { get; }

    public Hazards Hazards { get; }

    public ArrayHardware Start(HostLife life, Action<string>? busLog = null) =>
        ArrayHardware.OpenWith(_wiring, link => LinkTo(link, life), busLog: busLog);

    /// <summary>Start-up, every kind of traffic and shutdown, as far as the host lives. The chips must hold what it latches.</summary>
    public void Serve(HostLife life)
    {
        try
        {
            using var hardware = Start(life);
            hardware.RequireHealthy(null);
            AssertSafe();
            var codes = _wiring.RandomCodes(_random);
            Latch(hardware, codes, SignalPath.Transmit);
            Latch(hardware, [codes[0] with { PhaseCode = codes[0].PhaseCode ^ 1 }, .. codes[1..]], SignalPath.Transmit);
            Latch(hardware, [codes[0] with { AttenuationCode = codes[0].AttenuationCode ^ 1 }, .. codes[1..]], SignalPath.Transmit);
            Latch(hardware, [.. codes[..^1], new ChannelCodes(1, 1)], SignalPath.Transmit);
            Latch(hardware, _wiring.RandomCodes(_random), SignalPath.Receive);
            hardware.GoSafe();
            AssertSafe();
            ScanStoredBeams(hardware);
            Latch(hardware, codes, SignalPath.Transmit);
        }
        catch (HardwareFaultException) when (life.IsDead)
        {
            return;
        }

        if (!life.IsDead)
        {
            AssertSafe();
        }
    }

    public void TripWatchdogs()
    {
        foreach (var controller in _controllers.Values)
        {
            controller.TripWatchdog();
        }
    }

    /// <summary>Clocks with no select low, such as an Uno's bootloader makes by blinking the LED on SCK.</summary>
    public void GiveStrayClocks()
    {
        foreach (var name in _controllers.Keys)
        {
            Chips.BusOf(name).Transfer(-1, [0xA5], []);
        }
    }

    public void Latch(ArrayHardware hardware, ChannelCodes[] codes, SignalPath path, LatchOptions options = default)
    {
        Hazards.During(codes, () => hardware.LatchWith(codes, path, options));
        AssertHolds(codes);
    }

    public void AssertSafe()
    {
        Assert.Equal(_wiring.SafeCodes.Select(codes => codes.AttenuationCode), Chips.Codes().Select(codes => codes.AttenuationCode));
        Assert.DoesNotContain(_wiring.Links, link => link.Settings.RfEnablePin is { } pin && Chips.BusOf(link.Name).IsHigh(pin));
    }

    // The link's own thread may be reading sensors, after which it puts open latches back.
    private void AssertHolds(ChannelCodes[] codes)
    {
        var isReadBack = _wiring.Links.Any(link => link.SentLast.Count > 0 && link.Banks.Any(bank => bank.HasSensors));
        var isHeld = SpinWait.SpinUntil(() => Chips.Codes().SequenceEqual(codes), isReadBack ? PatienceMs : 0);
        Assert.True(isHeld, "The chips do not hold the beam.");
    }

    private void ScanStoredBeams(ArrayHardware hardware)
    {
        if (_controllers.Count == 0 && _wiring.Links.SelectMany(link => link.Banks).All(bank => bank.StoredBeamCapacity == 0))
        {
            return;
        }

        var stored = hardware.PlanStore(2);
        hardware.Store(stored, 0, _wiring.RandomCodes(_random), SignalPath.Transmit);
        AssertSafe();
        var live = _wiring.RandomCodes(_random);
        Latch(hardware, live, SignalPath.Transmit);
        hardware.Store(stored, 1, _wiring.RandomCodes(_random), SignalPath.Transmit);
        AssertHolds(live);
        for (var position = 0; position < 2; position++)
        {
            Latch(hardware, [.. stored.CodesAt(position)], SignalPath.Transmit, new LatchOptions { Stored = (stored, position) });
        }
    }

    private ILink LinkTo(LinkWiring link, HostLife life) =>
        link.Settings switch
        {
            ControllerLinkSettings settings => new ControllerLink(settings with { TimeoutMs = PatienceMs, BootMs = PatienceMs }, link, _ =>
                life.TalkingTo(_controllers[link.Name])
            ),
            HostBusSettings => new DirectLink(new SpiBus(new FakeSpiPorts { Chips = life.Holding(Chips.BusOf(link.Name)) }, link)),
            _ => new DirectLink(life.Holding(Chips.BusOf(link.Name))),
        };
}
