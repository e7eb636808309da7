using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Steering;

/// <summary>A beam on its way to codes, which each stage of synthesis works on in turn. It is used again for every step.</summary>
internal sealed class Draft(AntennaArray array)
{
    private readonly List<Direction> _aims = [];
    private readonly List<int> _aimedBeams = [];
    private readonly List<(ResponseBuffer Buffer, bool IsFilled)> _towardsBeams = [];
    private Placing[] _placings = [];

    public AntennaArray Array => array;

    /// <summary>As it was loaded, and not moved to this step's frequency and directions.</summary>
    public BeamCommand Command { get; private set; } = null!;

    public double FrequencyHz { get; private set; }

    /// <summary>The command's, or else the one that was chosen for this step.</summary>
    public Polarization Polarization { get; private set; }

    /// <summary>One for each of the command's beams.</summary>
    public ReadOnlySpan<Placing> Placings => _placings.AsSpan(0, Command.Beams.Count);

    /// <summary>Where the pencil, maxGain and phaseOnly beams point.</summary>
    public IReadOnlyList<Direction> Aims => _aims;

    /// <summary>The channels' states at this frequency.</summary>
    public Quantizer Quantizer { get; set; } = null!;

    public CancellationToken Cancellation { get; set; }

    /// <summary>Null when nobody will read them, and then none need be worked out.</summary>
    public List<string>? Warnings { get; set; }

    /// <summary>Whether every element is either at full drive or at its least, where its weight is 0.</summary>
    public bool IsPhaseOnly { get; set; }

    public Complex[] Weights { get; } = new Complex[array.Count];

    public ChannelCodes[] Codes { get; } = new ChannelCodes[array.Count];

    /// <summary>What rounding adds to each drive, to cancel the unused elements' leakage. Null for none.</summary>
    public Complex[]? LeakOffsets { get; set; }

    /// <summary>Above the largest weight where a held level or a keep-out zone turns the drive down.</summary>
    public double LeastFullDriveWeight { get; set; }

    /// <summary>The array at this frequency, in this polarisation.</summary>
    public ArrayResponse Response => array.ResponseAt(FrequencyHz, Polarization);

    /// <summary>The |w_i| that a channel's 0 dB stands for, with the weights as they are now.</summary>
    public double FindFullDriveWeight() => Math.Max(LeastFullDriveWeight, Quantizer.LargestDrive(Weights));

    /// <summary>Begins a step. The aims replace all the beams' own, and the turns, if there are any, add to their phases.</summary>
    public void Begin(BeamCommand command, double frequencyHz, ReadOnlySpan<Aim> aims, ReadOnlySpan<double> turnsDeg)
    {
        Command = command;
        FrequencyHz = frequencyHz;
        if (_placings.Length < command.Beams.Count)
        {
            _placings = new Placing[command.Beams.Count];
        }

        _aims.Clear();
        _aimedBeams.Clear();
        for (var index = 0; index < command.Beams.Count; index++)
        {
            var beam = command.Beams[index];
            var turnDeg = turnsDeg.IsEmpty ? 0 : turnsDeg[index];
            var isPlain = turnDeg == 0 && beam is { GainDb: null, PhaseDeg: null };
            var amplitude = isPlain ? 1 : Units.Phasor(beam.GainDb ?? 0, beam.PhaseAdvancedDeg(turnDeg));
            _placings[index] = new Placing(aims[index], aims[index].ToDirection(array.Mounting), amplitude, turnDeg);
            if (beam.Kind == BeamKind.Pencil || beam.IsConjugate)
            {
                _aims.Add(_placings[index].Axis);
                _aimedBeams.Add(index);
            }
        }

        ForgetResponses();
    }

    public void Polarise(Polarization polarization)
    {
        if (polarization != Polarization)
        {
            Polarization = polarization;
            ForgetResponses();
        }
    }

    /// <summary>The array's response towards one of <see cref="Aims"/>. It is worked out once in a step, and must not be changed.</summary>
    public ResponseBuffer TowardsAim(int aim) => TowardsBeam(_aimedBeams[aim]);

    /// <summary>The same along any beam's axis.</summary>
    public ResponseBuffer TowardsBeam(int beam)
    {
        while (_towardsBeams.Count <= beam)
        {
            _towardsBeams.Add((new ResponseBuffer(array), false));
        }

        var (buffer, isFilled) = _towardsBeams[beam];
        if (!isFilled)
        {
            Response.Fill(_placings[beam].Axis, buffer);
            _towardsBeams[beam] = (buffer, true);
        }

        return buffer;
    }

    /// <summary>The plain command of this step. Making it allocates.</summary>
    public BeamCommand Moved() =>
        Command with
        {
            FrequencyHz = FrequencyHz,
            Polarization = array.IsPolarised ? Polarization : Command.Polarization,
            Beams = [.. Command.Beams.Zip(_placings, (beam, placing) => placing.Aim.Turn(beam).Advanced(placing.TurnDeg))],
        };

    private void ForgetResponses()
    {
        for (var beam = 0; beam < _towardsBeams.Count; beam++)
        {
            _towardsBeams[beam] = (_towardsBeams[beam].Buffer, false);
        }
    }
}

/// <summary>Takes weights to codes as the present step does, with any search for its nulls.</summary>
internal interface IRounding
{
    void Round(Complex[] weights, double fullDriveWeight, ChannelCodes[] codes);
}
