//! Making classes, modules and their instances.

use crate::eval::{check_superclass, evaluate_under, run_under};
use crate::runtime::{
    Args, Array, Block, Class, Core, Definee, MethodBody, MethodData, Result, Sym, Value, Vm,
    methods, raise, sym,
};

pub fn install() {
    let (class, module) = (Core::Class.get(), Core::Module.get());
    module.set_allocator(|_, class| Ok(Class::new_module(class).into()));
    class.set_allocator(|vm, _| Err(vm.unsupported("Class.allocate")));
    class.define(methods! {
        "new" => new_instance,
        "allocate" => |vm: &mut Vm, this: Class| this.allocate(vm),
        "superclass" => |_: &mut Vm, this: Class| this.superclass().cloned(),
        "subclasses" => |_: &mut Vm, this: Class| this.subclasses().into_iter().collect::<Array>(),
        "attached_object" => attached_object,
    });
    class.define_private(methods! {
        "inherited" => |_: &mut Vm, _: Value, _: Value| (),
        "initialize" => |vm: &mut Vm, _: Value, _: Args| -> Result<Value> {
            raise!(vm, TypeError, "already initialized class")
        },
    });
    class.define_singleton(methods! { "new" => new_class });
    for name in [
        "module_function",
        "refine",
        "prepend_features",
        "append_features",
        "extend_object",
    ] {
        class.undefine_method(Sym::from_static(name));
    }
    module.define(methods! {
        "class_eval" | "module_eval" =>
            |vm: &mut Vm, this: Class, args: Args| {
                evaluate_under(vm, this.value(), Definee::Module(this.clone()), args)
            },
        "class_exec" | "module_exec" => class_exec,
    });
    module.define_private(
        methods! { "initialize" => run_body, "initialize_copy" => initialize_copy },
    );
}

pub fn new_instance(vm: &mut Vm, this: &Class, args: Args) -> Result<Value> {
    let instance = this.allocate(vm)?;
    vm.call_in_line(&instance, sym!("initialize"), args)?;
    Ok(instance)
}

fn new_class(
    vm: &mut Vm,
    this: Class,
    superclass: Option<Value>,
    block: Option<Block>,
) -> Result<Class> {
    if this.is_singleton() {
        raise!(vm, TypeError, "can't create instance of singleton class");
    }
    let superclass = superclass.map_or_else(
        || Ok(Core::Object.get().clone()),
        |value| check_superclass(vm, &value),
    )?;
    let class = Class::new_class(&superclass);
    vm.call_hook(superclass.value(), sym!("inherited"), class.to_value())?;
    run_body(vm, class.clone(), block).map(|()| class)
}

fn run_body(vm: &mut Vm, this: Class, block: Option<Block>) -> Result<()> {
    let Some(block) = block else { return Ok(()) };
    run_under(
        vm,
        this.value(),
        Definee::Module(this.clone()),
        block,
        Args::new(&[this.to_value()]),
    )
    .map(drop)
}

fn class_exec(vm: &mut Vm, this: Class, args: Args) -> Result<Value> {
    let Some(block) = args.block else {
        raise!(vm, LocalJumpError, "no block given (yield)")
    };
    run_under(
        vm,
        this.value(),
        Definee::Module(this.clone()),
        block,
        args.with_block(None),
    )
}

fn attached_object(vm: &mut Vm, this: Class) -> Result<Value> {
    this.attached().map_or_else(
        || {
            raise!(
                vm,
                TypeError,
                "'{}' is not a singleton class",
                this.display_name()
            )
        },
        Ok,
    )
}

fn initialize_copy(vm: &mut Vm, this: Class, source: Class) -> Result<Class> {
    if !this.same(&source) {
        vm.check_frozen(&this)?;
        copy_definitions(&source, &this);
    }
    Ok(this)
}

/// Gives `copy` the methods, constants, class variables and mixins of `source`.
pub fn copy_definitions(source: &Class, copy: &Class) {
    let stretch = source.stretch();
    let own_place = stretch
        .iter()
        .position(|member| member.same(source))
        .unwrap_or(0);
    stretch[own_place + 1..]
        .iter()
        .rev()
        .for_each(|module| copy.include(module));
    stretch[..own_place]
        .iter()
        .rev()
        .for_each(|module| copy.prepend(module));
    for method in source
        .method_names()
        .into_iter()
        .filter_map(|name| source.own_method(name))
    {
        let home = if method.home.same(source) {
            copy
        } else {
            &method.home
        }
        .clone();
        let body = match &method.body {
            // A `def` inside the copy's methods defines in the copy.
            MethodBody::Ruby { code, scope } if matches!(&scope.definee, Definee::Module(own) if own.same(source)) =>
            {
                let scope = scope.for_copy(copy);
                MethodBody::Ruby {
                    code: code.clone(),
                    scope,
                }
            }
            body => body.clone(),
        };
        copy.insert_method(MethodData {
            body,
            owner: copy.clone(),
            home,
            ..MethodData::clone(&method)
        });
    }
    for name in source.constant_names() {
        source
            .own_constant(name)
            .into_iter()
            .for_each(|constant| copy.insert_constant(name, constant));
    }
    for name in source.variable_names(false) {
        copy.set_own_variable(name, source.own_variable(name).unwrap_or_default());
    }
    copy.take_allocator_of(source);
}
