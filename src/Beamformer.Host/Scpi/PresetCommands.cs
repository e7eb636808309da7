namespace Beamformer.Host.Scpi;

internal static class PresetCommands
{
    public static CommandTable AddPresets(this CommandTable table)
    {
        table.Immediate("PRESet:SAVE", 1, call => Save(call, call[0].AsText()));
        table.Command("PRESet:RECall", 1, call => Recall(call, call[0].AsText()));
        table.Immediate("PRESet:DELete", 1, call => call.Instrument.Presets.Delete(call[0].AsText()));
        table.Query("PRESet:CATalog", call =>
            string.Join(',', call.Instrument.Presets.List().Presets.Select(preset => preset.Name).DefaultIfEmpty("").Select(Replies.Quoted))
        );
        table.Immediate("*SAV", 1, call => Save(call, RegisterName(call)));
        table.Command("*RCL", 1, call => Recall(call, RegisterName(call)));
        return table;
    }

    private static string RegisterName(Call call) => Replies.Of(Quantity.Count(0, 99).Read(call[0]));

    private static void Save(Call call, string name) => call.Instrument.Presets.Save(name, call.Instrument.Solve().Command);

    private static Task Recall(Call call, string name) => call.ChangeAsync(_ => call.Instrument.Presets.Get(name));
}
