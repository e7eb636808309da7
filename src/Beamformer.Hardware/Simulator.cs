using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware;

/// <summary>The emulated chips. All that it reports was decoded from the bytes on the wire.</summary>
public sealed class Simulator
{
    private readonly ImmutableArray<Channel> _channels;
    private readonly ChannelErrors _errors;
    private readonly EmulatedOutputs _outputs;
    private readonly Dictionary<string, EmulatedBus> _buses;

    internal Simulator(Wiring wiring, IEnumerable<LinkWiring> links)
    {
        _channels = wiring.Channels;
        _outputs = new EmulatedOutputs(_channels.Length, wiring.Simulation.Seed);
        _buses = links.ToDictionary(link => link.Name, link => new EmulatedBus(link, _outputs));
        _errors = new ChannelErrors(wiring.Simulation, _channels);
        Settings = wiring.Simulation;
    }

    /// <summary>Each channel's seeded gain and phase error, without its cable's delay. It is 0 for a dead element.</summary>
    public ImmutableArray<Complex> Errors => _errors.Gains;

    /// <summary>Whether every chip of the array is emulated, which <see cref="Drives"/> needs.</summary>
    public bool IsWhole => !_outputs.PhaseCodes.Contains(EmulatedOutputs.Absent) && !_outputs.AttenuationCodes.Contains(EmulatedOutputs.Absent);

    internal SimulationSettings Settings { get; }

    /// <summary>The states that the chips hold. A chip behind a real link reads −1.</summary>
    public ChannelCodes[] Codes()
    {
        var codes = new ChannelCodes[_channels.Length];
        lock (_outputs.Gate)
        {
            for (var element = 0; element < codes.Length; element++)
            {
                codes[element] = new ChannelCodes(_outputs.PhaseCodes[element], _outputs.AttenuationCodes[element]);
            }
        }

        return codes;
    }

    /// <summary>The complex gain of each channel, errors included, where 1 is full drive.</summary>
    public Complex[] Drives(double frequencyHz) => DrivesOf(Codes(), frequencyHz);

    /// <summary>Unplugs a simulated link. Its chips keep their states, and the host finds out when it next sends.</summary>
    public void Disconnect(string link) => BusOf(link).IsDisconnected = true;

    /// <summary>Plugs a simulated link in again.</summary>
    public void Reconnect(string link) => BusOf(link).IsDisconnected = false;

    /// <summary>Gives the trigger pin an edge, and returns whether a simulated link has one.</summary>
    internal bool Trigger() => _buses.Values.Any(bus => bus.Trigger());

    internal Complex[] DrivesOf(ChannelCodes[] latched, double frequencyHz) => IsWhole
        ? [.. latched.Select((codes, element) => _errors.Drive(element, codes, frequencyHz))]
        : throw new InvalidOperationException("Some chips are behind real links, so the simulator does not know their drives.");

    internal EmulatedBus BusOf(string link) =>
        _buses.GetValueOrDefault(link) ?? throw new ArgumentException($"No simulated link is named \"{link}\".", nameof(link));
}
