using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Scpi;

internal static class BeamCommands
{
    private const string Each = "[SOURce:]BEAM#";

    private static readonly Quantity Degree = Quantity.Count(0, Limits.MaxDegree);

    private static readonly Choices<BeamKind> Kinds = new(
        ("PENCil", BeamKind.Pencil),
        ("MODE", BeamKind.PhaseMode),
        ("MGAin", BeamKind.MaxGain),
        ("DIFFerence", BeamKind.Difference),
        ("COEFficients", BeamKind.Coefficients),
        ("SHAPed", BeamKind.Shaped),
        ("PONLy", BeamKind.PhaseOnly)
    );

    public static CommandTable AddBeams(this CommandTable table)
    {
        table.Direction(Each, call => Pointing.Of(BeamOf(call)), (call, pointing) => Change(call, pointing.Turning, new Beam()));
        table.Choice($"{Each}:KIND", Kinds, call => BeamOf(call).Kind, (call, kind) => Change(call, beam => As(kind, beam)));
        table.Command($"{Each}:ORDer", 1, call =>
            Change(call, beam =>
                Ordered(beam) with
                {
                    Order = call[0].Is("DEFault") || call[0].Is("AUTO") ? null : Degree.ReadWhole(call[0]),
                }
            )
        );
        table.Query(
            $"{Each}:ORDer",
            call => Replies.Of(call.Parameters is [var limit] && !limit.Is("DEFault") ? Degree.Limit(limit) : OrderOf(call)),
            most: 1
        );
        table.Command($"{Each}:MODE", 2, call => Change(call, beam =>
            {
                var l = Degree.ReadWhole(call[0]);
                return As(BeamKind.PhaseMode, beam) with { L = l, M = Quantity.Count(-l, l).ReadWhole(call[1]) };
            }));
        table.Query($"{Each}:MODE", call => BeamOf(call) is { L: { } l } beam ? Replies.List(l, beam.M ?? 0) : Replies.List(null, null));
        table.Choice(
            $"{Each}:TAPer",
            new Choices<Taper>(("NONE", Taper.None), ("HANN", Taper.Hann), ("CHEByshev", Taper.Chebyshev)),
            call => BeamOf(call).Taper ?? Taper.None,
            (call, taper) =>
                Change(call, beam =>
                    beam with
                    {
                        Taper = taper == Taper.None ? null : taper,
                        SidelobeDb = taper == Taper.Chebyshev ? beam.SidelobeDb : null,
                    }
                )
        );
        table.BeamNumber(
            "SIDelobe",
            new Quantity("DB", -120, -3, PencilTaper.DefaultSidelobeDb),
            beam => beam.SidelobeDb,
            (beam, db) => beam with { Taper = Taper.Chebyshev, SidelobeDb = db }
        );
        table.BeamNumber(
            "AANGle",
            new Quantity("DEG", 0, 180, PhaseSteering.DefaultActiveAngleDeg),
            beam => beam.ActiveAngleDeg,
            (beam, deg) => As(BeamKind.PhaseOnly, beam) with { ActiveAngleDeg = deg }
        );
        table.BeamNumber("ROLL", Quantity.Turn, beam => beam.RollDeg, (beam, deg) => beam with { RollDeg = deg });
        table.BeamNumber(
            "GAIN",
            new Quantity("DB", -Limits.MaxGainDb, Limits.MaxGainDb),
            beam => beam.GainDb,
            (beam, db) => beam with { GainDb = db }
        );
        table.BeamNumber("PHASe", Quantity.Turn, beam => beam.PhaseDeg, (beam, deg) => beam with { PhaseDeg = deg });

        table.Command("[SOURce:]BEAM:ADD", 2, call =>
            call.ChangeAsync(command => command with { Beams = [.. command.Beams, Directions.Read(call).Turning(new Beam())] })
        );
        table.Command($"{Each}:DELete", 0, call =>
            call.ChangeAsync(command =>
                command.Beams.Without(call.Index) is [_, ..] rest
                    ? command with
                    {
                        Beams = rest,
                    }
                    : throw new ScpiException(
                        ScpiError.SettingsConflict,
                        "the last beam cannot be deleted; use OUTPut OFF to make the array safe."
                    )
            )
        );
        table.Query("[SOURce:]BEAM:COUNt", call => Replies.Of(call.Command.Beams.Count));
        return table;
    }

    private static void BeamNumber(
        this CommandTable table,
        string keyword,
        Quantity quantity,
        Func<Beam, double?> get,
        Func<Beam, double, Beam> set
    ) =>
        table.Number(
            $"{Each}:{keyword}",
            _ => quantity,
            call => get(BeamOf(call)) ?? quantity.Default,
            (call, value) => Change(call, beam => set(beam, value))
        );

    private static Beam BeamOf(Call call) => call.Command.Beams.Pick(call.Index);

    private static Task Change(Call call, Func<Beam, Beam> change, Beam? fresh = null) =>
        call.ChangeAsync(command => command with { Beams = command.Beams.Changing(call.Index, change, fresh) });

    /// <summary>The order in force, or with a parameter the one that DEFault would give.</summary>
    private static int? OrderOf(Call call)
    {
        var command = call.Command;
        var beam = command.Beams.Pick(call.Index);
        beam = call.Parameters.Count == 0 ? beam : Ordered(beam) with { Order = null };
        if (!BeamResolution.NeedsOrder(beam))
        {
            return beam.Order;
        }

        var order = DefaultOrder.For(call.Setup.Array, BeamResolution.OrderRange(command, command.FrequencyHz));
        return Math.Min(order, BeamResolution.MaxOrderOf(beam.Kind));
    }

    private static Beam Ordered(Beam beam) => beam.TakesOrder ? beam : As(BeamKind.Pencil, beam);

    /// <summary>Drops what belongs to the old kind, since one setting at a time could never remove it.</summary>
    private static Beam As(BeamKind kind, Beam beam)
    {
        var next = beam with
        {
            Kind = kind,
            L = kind == BeamKind.PhaseMode ? 0 : null,
            M = null,
            Coefficients = null,
            Gains = null,
            ActiveAngleDeg = null,
        };
        return kind == beam.Kind ? beam
            : next.TakesOrder ? next
            : next with { Order = null, Taper = null, SidelobeDb = null };
    }
}
