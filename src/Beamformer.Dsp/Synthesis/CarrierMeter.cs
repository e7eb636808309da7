using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Synthesis;

/// <summary>How far the carrier's phase moved at one beam's target. The beam is counted from 0.</summary>
internal readonly record struct PhaseJump(int Beam, double SizeDeg);

/// <summary>
/// Follows the field that one frame after another puts on the targets of a command's beams. For uncoupled model elements it allocates
/// nothing. One thread may use it at a time.
/// </summary>
internal sealed class CarrierMeter
{
    private readonly AntennaArray _array;
    private readonly BeamCommand _command;
    private readonly ArrayResponse _response;
    private readonly (Complex[] Phases, Complex[] Losses, Complex Gain)[] _channels;
    private readonly Complex[] _drives;
    private readonly ResponseBuffer _buffer;
    private readonly (Direction Target, Complex Field)?[] _last;

    /// <summary>The solver is that of the command's path.</summary>
    public CarrierMeter(BeamSolver solver, BeamCommand command)
    {
        _array = solver.Array;
        _command = command;
        _response = _array.ResponseAt(command.FrequencyHz, Polarization);
        _drives = new Complex[_array.Count];
        _buffer = new ResponseBuffer(_array);
        _last = new (Direction, Complex)?[command.Beams.Count];

        var tables = new Dictionary<StateTable, Complex[]>(ReferenceEqualityComparer.Instance);
        _channels = [.. solver.Channels.Select(channel => (StatesOf(channel.Phase), StatesOf(channel.Attenuation), GainOf(channel)))];

        Complex GainOf(Channel channel) => channel.Calibration?.IsSilent == true ? 0 : channel.GainAt(command.FrequencyHz);

        Complex[] StatesOf(StateTable table) =>
            tables.GetValueOrDefault(table)
            ?? (tables[table] = [.. Enumerable.Range(0, table.Count).Select(state => table.Response(state, command.FrequencyHz))]);
    }

    private Polarization Polarization => _command.Polarization ?? default;

    /// <summary>Makes the next frame a first one, as after a gap in the carrier.</summary>
    public void Forget() => Array.Clear(_last);

    /// <summary>The largest jump since the frame before. Null for a first frame, and if no beam has its peak on its axis.</summary>
    public PhaseJump? Read(ReadOnlySpan<ChannelCodes> codes, ReadOnlySpan<Aim> aims)
    {
        for (var element = 0; element < codes.Length; element++)
        {
            var (phases, losses, gain) = _channels[element];
            _drives[element] = gain * phases[codes[element].PhaseCode] * losses[codes[element].AttenuationCode];
        }

        PhaseJump? largest = null;
        for (var beam = 0; beam < aims.Length; beam++)
        {
            if (
                _command.Beams[beam] is { Kind: BeamKind.Pencil } or { IsConjugate: true }
                && JumpDeg(beam, aims[beam].ToDirection(_array.Mounting)) is { } sizeDeg
                && sizeDeg > (largest?.SizeDeg ?? -1)
            )
            {
                largest = new PhaseJump(beam, sizeDeg);
            }
        }

        return largest;
    }

    private double? JumpDeg(int beam, Direction target)
    {
        var field = FieldTowards(target);
        var last = _last[beam];
        _last[beam] = (target, field);
        if (last is not { } before)
        {
            return null;
        }

        // The target's antenna does not turn with θ̂ and φ̂, so the two fields are compared as vectors.
        var overlap = _array.IsPolarised ? CarrierPhase.Overlap(Polarization, target, Polarization, before.Target) : 1;
        return Math.Abs(double.RadiansToDegrees((field * overlap * Complex.Conjugate(before.Field)).Phase));
    }

    private Complex FieldTowards(Direction target)
    {
        _response.Fill(target, _buffer);
        return _buffer.Co.Apply(_drives);
    }
}
