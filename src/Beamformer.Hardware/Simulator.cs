using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Emulation.Imperfections;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware;

/// <summary>The emulated chips. All that it reports was decoded from the bytes on the wire.</summary>
public sealed class Simulator
{
    private readonly Wiring _wiring;
    private readonly EmulatedOutputs _outputs;
    private readonly Dictionary<string, EmulatedBus> _buses;
    private readonly Lock _injecting = new();
    private readonly int[] _feeders;

    // The links whose elements have no attenuators, and are silenced by RF enable alone.
    private readonly LinkWiring[] _switched;
    private readonly ChipErrors? _chips;
    private readonly Lazy<BuiltAntennas>? _antennas;
    private SimulationSettings _withFaults;
    private volatile ChannelErrors _errors;
    private long _readings;

    /// <summary><paramref name="alsoOpen"/> names parts whose latches are to be open, beyond those that are known to be.</summary>
    internal Simulator(Wiring wiring, IEnumerable<LinkWiring> links, params string[] alsoOpen)
    {
        _wiring = wiring;
        _outputs = new EmulatedOutputs(_wiring.Channels.Length, wiring.Simulation.Seed);
        _buses = links.ToDictionary(link => link.Name, link => new EmulatedBus(link.Settings, BanksOf(link), _outputs));
        _switched = wiring.HasAttenuators ? [] : [.. links];
        foreach (var element in _switched.SelectMany(ElementsOf))
        {
            _outputs.AttenuationCodes[element] = 0;
        }

        _feeders = Settings.Feeders(wiring.Channels.Length);
        if (Settings.Realism == Realism.Typical)
        {
            var design = DesignFrequency.Of(Array);
            _chips = new ChipErrors(Settings.Seed, wiring.Channels, design);
            _antennas = new Lazy<BuiltAntennas>(() => new BuiltAntennas(Array, Settings.Seed, design));
        }

        _errors = ErrorsOf(wiring.Simulation);
        _withFaults = wiring.Simulation;

        Dictionary<int, IEmulatedBank> BanksOf(LinkWiring link) =>
            link.Layouts.ToDictionary(layout => layout.Select, layout => ChipEmulators.Bank(layout, _outputs, alsoOpen));
    }

    /// <inheritdoc cref="EmulatedOutputs.Changed"/>
    internal event Action? Changed
    {
        add => _outputs.Changed += value;
        remove => _outputs.Changed -= value;
    }

    /// <summary>Each channel's seeded gain and phase error, without its cable's delay. It is 0 for a dead element.</summary>
    public ImmutableArray<Complex> Errors => _errors.Gains;

    /// <summary>Whether every chip of the array is emulated, which <see cref="Drives"/> needs.</summary>
    public bool IsWhole =>
        !_outputs.PhaseCodes.Contains(EmulatedOutputs.Absent) && !_outputs.AttenuationCodes.Contains(EmulatedOutputs.Absent);

    internal SimulationSettings Settings => _wiring.Simulation;

    /// <summary>The array as it is configured. What a calibration learns must not change the truth.</summary>
    internal AntennaArray Array => _wiring.Array;

    /// <summary>How many readings the bench has taken, which is the clock of all drift.</summary>
    internal long Readings => Interlocked.Read(ref _readings);

    /// <summary>The states that the chips hold. A chip behind a real link reads −1.</summary>
    public ChannelCodes[] Codes()
    {
        var codes = new ChannelCodes[_wiring.Channels.Length];
        lock (_outputs.Gate)
        {
            for (var element = 0; element < codes.Length; element++)
            {
                codes[element] = new ChannelCodes(_outputs.PhaseCodes[element], _outputs.AttenuationCodes[element]);
            }
        }

        return codes;
    }

    /// <summary>
    /// The wave that reaches each antenna's feed, errors and swaps included, where 1 is full drive. With typical realism the antennas
    /// are imperfect too, which only <see cref="Field"/> shows. Without attenuators, it is 0 while RF enable is low.
    /// </summary>
    public Complex[] Drives(double frequencyHz) => DrivesOf(Codes(), frequencyHz, SwitchedOff());

    /// <summary>
    /// What the array radiates into free space now, errors and faults included. It is a snapshot, and a weight of 1 stands for full drive.
    /// </summary>
    /// <param name="frequencyHz">The frequency that is fed to the array.</param>
    /// <param name="polarization">The component that is reported, for imported patterns.</param>
    public FarField Field(double frequencyHz, Polarization polarization = Polarization.Theta) =>
        FieldOf(Drives(Require.Positive(frequencyHz, nameof(frequencyHz))), frequencyHz, polarization, 1);

    /// <summary>From now on the element radiates nothing. Its chips latch as usual, so the host cannot tell.</summary>
    /// <exception cref="InvalidInputException">There is no such element.</exception>
    public void KillElement(int element) =>
        ChangeFaults(faults =>
            faults with
            {
                DeadElements = [.. faults.DeadElements.Union([Require.InRange(element, 0, _wiring.Channels.Length - 1, nameof(element))])],
            }
        );

    /// <summary>From now on a bit's RF section does not switch. The chip latches as usual, so the host cannot tell.</summary>
    /// <param name="element">The element's number.</param>
    /// <param name="part">Whose bit it is.</param>
    /// <param name="bit">The bit of the state number, where 0 is the smallest step.</param>
    /// <param name="high">Whether it is stuck at 1, and not at 0.</param>
    /// <exception cref="InvalidInputException">There is no such element or bit.</exception>
    public void StickBit(int element, ChannelPart part, int bit, bool high) =>
        ChangeFaults(faults =>
            faults with
            {
                StuckBits =
                [
                    .. faults.StuckBits.Where(other => (other.Element, other.Part, other.Bit) != (element, part, bit)),
                    new StuckBitSettings
                    {
                        Element = element,
                        Part = part,
                        Bit = bit,
                        High = high,
                    }.Validated(_wiring.Channels),
                ],
            }
        );

    /// <summary>Undoes every <see cref="KillElement"/> and <see cref="StickBit"/>. The errors and faults of the settings stay.</summary>
    public void RepairElements() => ChangeFaults(_ => Settings);

    /// <summary>Unplugs a simulated link. Its chips keep their states, and the host finds out when it next sends.</summary>
    public void Disconnect(string link) => BusOf(link).IsDisconnected = true;

    /// <summary>Plugs a simulated link in again.</summary>
    public void Reconnect(string link) => BusOf(link).IsDisconnected = false;

    /// <summary>Gives the trigger pin an edge, and returns whether a simulated link has one.</summary>
    internal bool Trigger() => _buses.Values.Any(bus => bus.Trigger());

    internal void CountReading() => Interlocked.Increment(ref _readings);

    internal Complex[] DrivesOf(ChannelCodes[] latched, double frequencyHz, IReadOnlySet<int>? switchedOff = null)
    {
        var readings = Readings;
        return IsWhole
            ?
            [
                .. _feeders.Select(channel =>
                    switchedOff?.Contains(channel) == true ? 0 : _errors.Drive(channel, latched[channel], frequencyHz, readings)
                ),
            ]
            : throw new InvalidOperationException("Some chips are behind real links, so the simulator does not know their drives.");
    }

    /// <summary>The field of these codes with the RF on.</summary>
    internal FarField FieldOf(ChannelCodes[] latched, double frequencyHz, Polarization polarization, double fullDriveWeight = 1) =>
        FieldOf(DrivesOf(latched, Require.Positive(frequencyHz, nameof(frequencyHz))), frequencyHz, polarization, fullDriveWeight);

    /// <summary>The antennas as they were built, or null if they are just as configured.</summary>
    internal AntennaFields? AntennasAt(double frequencyHz) => _antennas is null ? null : new AntennaFields(_antennas.Value, frequencyHz);

    internal EmulatedBus BusOf(string link) =>
        _buses.GetValueOrDefault(link) ?? throw new ArgumentException($"No simulated link is named \"{link}\".", nameof(link));

    private static IEnumerable<int> ElementsOf(LinkWiring link) => link.Layouts.SelectMany(layout => layout.Elements);

    private HashSet<int> SwitchedOff() =>
        [.. _switched.Where(link => !_buses[link.Name].IsHigh(link.Settings.RfEnablePin!.Value)).SelectMany(ElementsOf)];

    private FarField FieldOf(Complex[] drives, double frequencyHz, Polarization polarization, double fullDriveWeight) =>
        AntennasAt(frequencyHz)?.FieldOf(drives, polarization, fullDriveWeight)
        ?? new FarField(Array, frequencyHz, drives.Select(drive => fullDriveWeight * drive), fullDriveWeight, polarization);

    private ChannelErrors ErrorsOf(SimulationSettings settings) =>
        new(settings, _wiring.Channels, _wiring.Links.SelectMany(link => link.Layouts), _chips);

    // The same seed draws the same errors again, so only the faults change.
    private void ChangeFaults(Func<SimulationSettings, SimulationSettings> change)
    {
        lock (_injecting)
        {
            _withFaults = change(_withFaults);
            _errors = ErrorsOf(_withFaults);
        }
    }
}
