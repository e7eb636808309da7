using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>A beam is shaped to just meet its keep-out zones, so almost any change of its codes breaks one. Tuning needs room to move.</summary>
/// <param name="Beam">The codes to start from.</param>
/// <param name="Warning">What they cost, if they are not the beam's own.</param>
internal sealed record ZoneHeadroom(BeamSolution Beam, string? Warning = null)
{
    // Tried in turn, since a calibration's errors may not allow the first.
    private static readonly double[] RoomsDb = [3, 1.5];

    public static ZoneHeadroom For(BeamSolution beam, BeamSolver solver, CancellationToken cancellation)
    {
        var marginDb = beam.ZoneLevels().Select(level => level.MarginDb).DefaultIfEmpty(double.PositiveInfinity).Min();
        foreach (var roomDb in RoomsDb.Where(roomDb => marginDb < roomDb / 2))
        {
            if (Lowered(beam, solver, roomDb, cancellation) is { } lowered)
            {
                var cost = ZoneCost.Between(beam.Field(), lowered.Field(), beam.Aims);
                return new ZoneHeadroom(
                    lowered,
                    Invariant($"To leave room for tuning, the beam was first held {roomDb} dB under its keep-out zones' limits, ")
                        + Invariant($"which cost {cost.DirectivityDb:0.0#} dB of directivity and {cost.EirpDb:0.0#} dB of EIRP.")
                );
            }
        }

        return new ZoneHeadroom(beam);
    }

    private static BeamSolution? Lowered(BeamSolution beam, BeamSolver solver, double roomDb, CancellationToken cancellation)
    {
        try
        {
            var zones = solver.Array.KeepOut.Select(zone =>
                zone with
                {
                    MaxDb = zone.MaxDb - roomDb,
                    MaxEirpDbm = zone.MaxEirpDbm - roomDb,
                }
            );
            return beam.WithCodes(solver.WithKeepOut([.. zones]).SolveCancellably(beam.Command, cancellation).Codes);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
