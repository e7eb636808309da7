using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Emulation.Chips;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Tests;

/// <summary>42 elements on emulated ADAR1000s, with a tap on their bus and no supervising thread.</summary>
internal sealed class Adar1000Rig : IBus
{
    private readonly EmulatedBus _bus;

    public Adar1000Rig(BankSettings? bank = null)
    {
        Wiring = Rig.Wired(2, new SimulatedLinkSettings(), bank ?? Settings);
        Simulator = new Simulator(Wiring, Wiring.Links);
        _bus = Simulator.BusOf("a");
    }

    public static BankSettings Settings { get; } = Rig.Bank("adar1000", "0-2") with { Adar1000 = new() { ResetWaitMs = 0 } };

    public static BankSettings WithAmplifiers { get; } =
        Settings with
        {
            Adar1000 = new()
            {
                ResetWaitMs = 0,
                PaBias = new() { OnV = -1.88, OffV = -4.8 },
                LnaBias = new() { OnV = -0.94, OffV = -2 },
                SwitchDriver = true,
            },
        };

    public Wiring Wiring { get; }

    public Simulator Simulator { get; }

    public IReadOnlyList<Bank> Banks => Wiring.Links[0].Banks;

    /// <summary>The transfers on select 0, in hex.</summary>
    public List<string> Sent { get; } = [];

    public byte? StuckMiso { get; init; }

    public Action? AfterEachStep { get; set; }

    public Adar1000Chip[] Chips => ((EmulatedAdar1000Bank)_bus.BankAt(0)).Chips;

    public static BankSettings WithPins(bool pins) => pins ? Settings with { TxLoadPin = 5, RxLoadPin = 6 } : Settings;

    public Adar1000Rig Started()
    {
        foreach (var bank in Banks)
        {
            bank.Start(new DirectLink(this));
        }

        return this;
    }

    public ChipReading[] Temperatures() => [.. Banks[0].ReadSensors(new DirectLink(this))];

    public Frame Encode(
        ChannelCodes[] codes,
        SignalPath? path,
        ChannelCodes[]? held = null,
        SignalPath? heldPath = null,
        bool recalled = false
    ) =>
        Wiring
            .Links[0]
            .Encode(
                new Wanted
                {
                    Codes = codes,
                    Path = path,
                    Held = held,
                    HeldPath = heldPath,
                    HeldIsRecalled = recalled,
                },
                new Frame()
            );

    public void Run(Frame frame)
    {
        frame.Stage.RunOn(this);
        frame.Commit.RunOn(this);
    }

    public Frame RunOnEveryBank(Action<Bank, Frame> encode)
    {
        var frame = new Frame();
        foreach (var bank in Banks)
        {
            encode(bank, frame);
        }

        Run(frame);
        return frame;
    }

    /// <summary>Sends transfers on select 0, and returns the last byte read.</summary>
    public byte Send(string transfers)
    {
        byte[] received = [];
        foreach (var sent in transfers.Split(' ').Select(Convert.FromHexString))
        {
            Transfer(0, sent, received = new byte[sent.Length]);
        }

        return received[^1];
    }

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        Sent.AddRange(select == 0 ? [Convert.ToHexString(sent)] : []);
        _bus.Transfer(select, sent, received);
        if (StuckMiso is { } level)
        {
            received.Fill(level);
        }

        AfterEachStep?.Invoke();
    }

    public void SetPin(int pin, bool high)
    {
        _bus.SetPin(pin, high);
        AfterEachStep?.Invoke();
    }

    public void Open() => _bus.Open();

    public void Close() => _bus.Close();
}
