//! Reading an OpenStruct's fields, and assigning those that it has. All else is in `ruby/ostruct.rb`.

use crate::runtime::{Args, Core, Result, Sym, Value, Vm, methods, sym};

pub fn install(_: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = object.define_class("OpenStruct", object);
    class.define_private(methods! { #[hidden] "__serve" => serve });
    Ok(())
}

fn serve(vm: &mut Vm, this: &Value, args: Args) -> Result<Value> {
    if let Some((name, values)) = args.values.split_first()
        && let Some(name) = name.as_sym()
        && let Some(table) = this.ivar_or_nil(sym!("@table")).as_hash()
    {
        match (name.bytes().strip_suffix(b"="), values) {
            (None, []) => return Ok(table.get_symbol(name).unwrap_or_default()),
            (Some(field), [value]) if !this.is_frozen() && !table.is_frozen() => {
                let field = Sym::from_bytes(field, name.encoding());
                if table.get_symbol(field).is_some() {
                    table.set(vm, field.into(), value.clone())?;
                    return Ok(value.clone());
                }
            }
            _ => {}
        }
    }
    vm.call(this, sym!("__serve_any"), args)
}
